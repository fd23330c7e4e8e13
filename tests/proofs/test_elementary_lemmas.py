"""The errors of the exponential, the sine and cosine, and the logarithm, in docs/proofs/arithmetic.md.

Gappa bounds the roundings. The truncations, and the sums of the parts, are in exact fractions.
"""

from fractions import Fraction
from itertools import product
from math import factorial

import pytest
from contracts import QUOTIENT_ERROR, Wide, value_of, wide_arithmetic
from lemma import HIGHER_ORDERS, Lemma, Unproved, at_most, multiple, needs_tools, nonzero, relative, within
from source import Source, Untranslatable
from terms import (
    BINARY64,
    TOWARD_ZERO,
    ZERO,
    U,
    apply,
    nearest,
    parts,
    polynomial,
    replace,
    value,
    variable,
)
from translate import UNSET, Address, Integer, Run, exact

pytestmark = needs_tools

ROUNDER = 3 * 2**51
EXP_REACH = Fraction("0.3466") + U  # of the reduced argument; the code's limit is the nearest double
EXP_TRUNCATION = Fraction("2.2") * U
TRIG_REACH = Fraction("0.786")
TRIG_TRUNCATION = Fraction("0.03") * U
TRIG_EVALUATION = Fraction("1.2") * U
LOG_REACH = Fraction("0.1716")  # of z
LOG_TRUNCATION = Fraction(1, 10**21)
LOG_TAIL = Fraction("0.07") * U
LOG_OF_MANTISSA = Fraction("0.08") * U


def inverse_tangent(x, sign):
    """atan x for the sign -1, and atanh x for 1. For |x| <= 1/3 the terms left out are below 2^-190."""
    return sum(sign**n * x ** (2 * n + 1) / (2 * n + 1) for n in range(60))


LOG_2 = 2 * inverse_tangent(Fraction(1, 3), 1)
HALF_PI = 8 * inverse_tangent(Fraction(1, 5), -1) - 2 * inverse_tangent(Fraction(1, 239), -1)  # Machin


def irrational(lemma, name, approximation):
    middle, radius = nearest(approximation, 150), Fraction(1, 2**148)
    return lemma.real(name, middle - radius, middle + radius)


def require(holds, what):
    if not holds:
        raise Unproved(what)


def require_every_path(paths):
    """Each comparison that some sample reached must have gone both ways."""
    begun = {path[:n] for path in paths for n in range(1, len(path) + 1)}
    require(all((*path[:-1], not path[-1]) in begun for path in begun), "a branch has no lemma")


def prove_exp_series(source, r, total, error):
    """`total` is within a relative error of Taylor's polynomial at r, and so near exp(r)."""
    lemma = Lemma()
    degree = Run(source, lemma).constant("EXP_DEGREE")
    any_r = lemma.double("r", -EXP_REACH, EXP_REACH)
    true = polynomial([Fraction(1, factorial(n)) for n in range(degree + 1)], any_r)
    total = replace(total, {r: any_r})
    lemma.show(at_most((total - true) / true, error), within(total, 0.7, 1.42))
    lemma.split(any_r, 16)
    lemma.prove()
    # Lagrange's remainder, over exp(r); and exp(x) <= (2 + x)/(2 - x) for 0 <= x < 2.
    remainder = EXP_REACH ** (degree + 1) / factorial(degree + 1) * (2 + EXP_REACH) / (2 - EXP_REACH)
    require(remainder <= EXP_TRUNCATION, "the series of the exponential is too short")


def prove_vector_exp(source):
    reduction, evaluation = U / 2, Fraction("1.53") * U
    lemma = Lemma()
    x, log_2 = lemma.double("x", -700, 700), irrational(lemma, "log_2", LOG_2)
    # Within [2^52, 2^53] the low bits of `shifted` are k, so this adds k to the exponent of `sum`.
    scaling = {"(vdouble)((vbits)sum + ((vbits)shifted << 52))": lambda scope: scope["sum"]}
    require("typedef uint64_t vbits " in source.text, "the scaling is not on words of 64 bits")
    run = Run(source, lemma, meanings=scaling)
    total = run.call("v_exp", x)
    shifted, k, r = (run.locals["v_exp"][name] for name in ("shifted", "k", "r"))
    lemma.show(multiple(k, 0), at_most(k, 1010), at_most(k - (shifted - ROUNDER), 0))
    lemma.show(at_most(r, EXP_REACH), at_most(r - (x - k * log_2), reduction * HIGHER_ORDERS))
    hi, lo = run.constant("LN2_HI"), run.constant("LN2_LO")
    hint_reduction(lemma, x, k, r, log_2, hi, lo, 1 / hi.label)
    quotient = x * nearest(1 / hi.label)
    lemma.rewrite(k - quotient, (k - (shifted - ROUNDER)) + (shifted - (quotient + ROUNDER)))
    lemma.prove()
    prove_exp_series(source, r, total, evaluation)
    assert (reduction + EXP_TRUNCATION + evaluation) * HIGHER_ORDERS**2 < 5 * U


def hint_reduction(lemma, x, k, r, period, hi, lo, reciprocal):
    """For r = (x - k hi) - k lo, where k is near x times the rounded reciprocal."""
    reciprocal = nearest(reciprocal)
    first = k * -hi + x
    lemma.rewrite(first, x * (1 - reciprocal * hi) - (k - x * reciprocal) * hi)
    lemma.rewrite(r - (x - k * period), (r - (k * -lo + first)) + k * (period - (hi + lo)))


def prove_wide_exp(source):
    reduction, evaluation = U / 4, Fraction("2.04") * U
    paths = set()
    for size, sign in product((0, 1, *range(2**59, 2**59 + 400, 100)), (1, -1)):
        lemma = Lemma()
        x, log_2 = lemma.real("x", -(2**60), 2**60, sign * size), irrational(lemma, "log_2", LOG_2)
        remainders = []

        def to_double(a, remainders=remainders):
            remainders.append(value_of(a))
            return apply(BINARY64, value_of(a))

        contracts = {"wide_double": to_double, "wide_shift": lambda a, n: (value_of(a), exact(n))}
        run = Run(source, lemma, wide_arithmetic(lemma) | contracts, branching=True)
        total, k = run.call("ap_wide_exp", Wide(x))
        if run.path in paths:
            continue
        r, unrounded = run.locals["ap_wide_exp"]["r"], remainders[-1]
        lemma.show(at_most(r, EXP_REACH), at_most(r - unrounded, reduction), at_most(k, 2**61))
        if unrounded is not x or k is not ZERO:
            drift = (unrounded - (x - k * log_2)) / x
            lemma.show(multiple(k, 0), at_most(drift, 4 * run.constant("WIDE_EPSILON").label))
            hint_passes(run, x, k, log_2, remainders)
        lemma.prove()
        if not paths:
            series = replace(total, {r: variable("r")})
            prove_exp_series(source, r, total, evaluation)
        require(replace(total, {r: variable("r")}) is series, "the series differs between branches")
        paths.add(run.path)
    require_every_path(paths)
    assert (reduction + EXP_TRUNCATION + evaluation) * HIGHER_ORDERS**2 < 5 * U


def hint_passes(run, x, final_k, log_2, remainders):
    """Each pass of ap_wide_exp takes n = r / log 2, to the nearest integer, and forms x - k log 2 anew."""
    lemma, hi, lo = run.lemma, run.constant("LN2_HI"), run.constant("LN2_LO")
    k = ZERO
    steps = [n for n in parts(final_k) if n.kind == TOWARD_ZERO]
    for n, before, after in zip(steps, remainders, remainders[1:], strict=False):
        r, old_rest = apply(BINARY64, before), x - k * (hi + lo)
        k += n
        rest, biased = x - k * (hi + lo), n.operands[0]
        half = Fraction(1, 2) if value(r, lemma.sample) > 0 else Fraction(-1, 2)
        lemma.rewrite(n - r / hi, (n - biased) + (biased - (r / hi + half)) + half)
        lemma.rewrite(rest, -(n - r / hi) * hi - n * lo - (r - old_rest))
        # The errors of the wide operations are linear in x and in k log 2.
        of_x, of_product = replace(after, {k: 0, x: 1}) - 1, replace(after, {k: 1 / (hi + lo), x: 0}) + 1
        lemma.rewrite(after - rest, x * of_x + k * (hi + lo) * of_product)
    constant_error = (log_2 - (hi + lo)) / (hi + lo)
    lemma.rewrite((after - (x - k * log_2)) / x, of_x + (1 - rest / x) * (of_product + constant_error))


def prove_sine_cosine(source):
    lemma = Lemma()
    x, half_pi = lemma.double("x", -(2**30), 2**30), irrational(lemma, "half_pi", HALF_PI)
    rounded, results = [], {"sine": UNSET, "cosine": UNSET}

    def v_round(a):
        rounded.append((a, Run(source, lemma).call("v_round", a)))
        return rounded[-1][1]

    run = Run(source, lemma, {"v_round": v_round})
    run.call("v_sine_cosine", x, Address(results, "sine"), Address(results, "cosine"))
    r, s, c, turn = (run.locals["v_sine_cosine"][name] for name in ("r", "s", "c", "k"))
    (_, k), (_, whole_turns) = rounded
    lemma.show(multiple(k, 0), at_most(r, TRIG_REACH), at_most(r - (x - k * half_pi), U * HIGHER_ORDERS))
    lemma.show(multiple(whole_turns, 0), at_most(turn - (k - 4 * whole_turns), 0), at_most(turn, 2))
    hi = run.constant("HALF_PI_HI")
    hint_reduction(lemma, x, k, r, half_pi, hi, run.constant("HALF_PI_LO"), 1 / hi.label)
    for a, integer in rounded:
        shifted = apply(BINARY64, a + ROUNDER)
        lemma.rewrite(integer - a, (integer - (shifted - ROUNDER)) + (shifted - (a + ROUNDER)))
    lemma.rewrite(k - 4 * whole_turns, -4 * (whole_turns - Fraction(1, 4) * k))
    lemma.prove()
    prove_trig_series(source, r, s, c)
    prove_turns(results, turn, s, c)
    assert (U + TRIG_TRUNCATION + TRIG_EVALUATION) * HIGHER_ORDERS < 3 * U


def prove_trig_series(source, r, s, c):
    lemma = Lemma()
    any_r = lemma.double("r", -TRIG_REACH, TRIG_REACH)
    for computed, first, last in ((s, 1, "SINE_DEGREE"), (c, 0, "COSINE_DEGREE")):
        degrees = range(first, Run(source, lemma).constant(last) + 1, 2)
        true = polynomial([Fraction(1, factorial(n)) for n in degrees], -(any_r * any_r))
        lemma.show(
            at_most(replace(computed, {r: any_r}) - (any_r * true if first else true), TRIG_EVALUATION)
        )
        omitted = degrees[-1] + 2
        require(TRIG_REACH**omitted / factorial(omitted) <= TRIG_TRUNCATION, f"{last} is too low")
    lemma.split(any_r, 8)
    lemma.prove()


def prove_turns(results, turn, s, c):
    """Adding -2 to 2 right angles only exchanges the sine and the cosine, and changes their signs."""
    lemma = Lemma()
    any_s, any_c = lemma.double("s", -2, 2), lemma.double("c", -2, 2)
    sines = [any_s, any_c, -any_s, -any_c]
    for k in range(-2, 3):
        for name, expected in (("sine", sines[k % 4]), ("cosine", sines[(k + 1) % 4])):
            lemma.show(at_most(replace(results[name], {turn: k, s: any_s, c: any_c}) - expected, 0))
    lemma.prove()


def prove_log(source):
    paths = set()
    for sample in (1.25, 1.75):
        lemma = Lemma()
        hi = lemma.double("hi", 1, 2 - 2 * U, sample)
        scale, own = lemma.integer("scale", -(2**62), 2**62, 0), lemma.integer("own", -1074, 1023)
        x = variable("x")  # is hi 2^own

        def wide_from(a, x=x, hi=hi, own=own):
            return {"hi": hi, "exponent": Integer(own)} if a is x else Wide(a)

        run = Run(source, lemma, wide_arithmetic(lemma) | {"wide_from": wide_from}, branching=True)
        result = value_of(run.call("ap_wide_log", x, Integer(scale)))
        paths.add(run.path)
        found = run.locals["ap_wide_log"]
        m, z, tail, log_m = found["m"], value_of(found["z"]), found["tail"], value_of(found["log_m"])
        halved = int(sample > 1.5)
        true_z = (m - 1) / (m + 1)
        lemma.show(at_most(m - hi / 2**halved, 0), at_most(true_z, LOG_REACH))
        lemma.show(relative(z, true_z, QUOTIENT_ERROR))
        lemma.rewrite(true_z, 1 - 2 / (m + 1))
        lemma.prove()
        prove_log_tail(tail, z, found["LAST_POWER"])
        prove_log_of_mantissa(log_m, z, tail, lemma)
        prove_log_sum(result, log_m, scale + own + halved, lemma)
    require_every_path(paths)


def prove_log_tail(tail, z, last_power):
    """`tail` is near T = z^2/3 + z^4/5 + ..."""
    lemma = Lemma()
    true_z = lemma.real("z", -LOG_REACH, LOG_REACH)
    true = ZERO
    for n in range(last_power, 1, -2):
        true = true_z * true_z * (Fraction(1, n) + true)
    lemma.show(at_most(replace(tail, {z: lemma.perturbed(true_z, QUOTIENT_ERROR)}) - true, LOG_TAIL))
    lemma.prove()
    omitted = LOG_REACH ** (last_power + 1) / (last_power + 2) / (1 - LOG_REACH**2)
    require(last_power % 2 == 1 and omitted <= LOG_TRUNCATION, "the series of the logarithm is too short")


def with_wide_errors(earlier):
    """A new lemma that knows only the errors of the wide operations in an earlier one."""
    lemma = Lemma()
    for claim in earlier.hypotheses:
        x = claim.terms[0]
        if x.kind == "variable" and x.label.startswith("error"):
            lemma.variable(x.label, 0)
            lemma.assume(claim)
    return lemma


def prove_log_of_mantissa(log_m, z, tail, earlier):
    """`log_m` is near 2z (1 + T)."""
    assert inverse_tangent(LOG_REACH, 1) / LOG_REACH < Fraction("1.01")
    lemma = with_wide_errors(earlier)
    true_z, true_tail = lemma.real("z", -LOG_REACH, LOG_REACH, 0.125), lemma.real("T", 0, "0.01")
    z_error = lemma.real("z_error", -QUOTIENT_ERROR, QUOTIENT_ERROR)
    tail_error = lemma.real("T_error", -LOG_TAIL - LOG_TRUNCATION, LOG_TAIL + LOG_TRUNCATION)
    log_m = replace(log_m, {z: true_z * (1 + z_error), tail: true_tail + tail_error})
    require(replace(log_m, {true_z: 0}) is ZERO, "log 1 is not zero")
    true = 2 * true_z * (1 + true_tail)
    lemma.assume(nonzero(true))
    ratio = log_m / true
    of_product = replace(log_m, {true_z: Fraction(1, 2), true_tail: 0, tail_error: 0})
    lemma.show(at_most(ratio - 1, LOG_OF_MANTISSA))
    lemma.rewrite(ratio, of_product * (1 + tail_error / (1 + true_tail)))
    lemma.prove()


def prove_log_sum(result, log_m, k, earlier):
    """The result is near k log 2 + log m."""
    require(replace(result, {k: 0, log_m: 0}) is ZERO, "log 1 is not zero")
    assert 2 * inverse_tangent(LOG_REACH, 1) < Fraction("0.347")
    for lo, hi in ((-(2**63), -1), (0, 0), (1, 2**63)):
        lemma = with_wide_errors(earlier)
        any_k, log_2 = lemma.real("k", lo, hi) if lo else ZERO, irrational(lemma, "log_2", LOG_2)
        true_log = lemma.real("log_m", "-0.347", "0.347", 0.25)
        log_error = lemma.real("log_error", -LOG_OF_MANTISSA, LOG_OF_MANTISSA)
        computed = replace(result, {k: any_k, log_m: true_log * (1 + log_error)})
        true = any_k * log_2 + true_log
        of_log = replace(computed, {any_k: 0, true_log: 1}) - 1
        if any_k is ZERO:
            lemma.assume(nonzero(true))
            lemma.rewrite((computed - true) / true, of_log)
        else:
            of_k = replace(computed, {any_k: 1, true_log: 0}) / log_2 - 1
            lemma.rewrite((computed - true) / true, of_k + true_log / true * (of_log - of_k))
        lemma.show(at_most((computed - true) / true, U / 4))
        lemma.prove()


def check_constants(source):
    """Catches even a change that is too small to break a bound."""
    run = Run(source, Lemma())
    for n, entry in enumerate(run.constant("inverse_factorials")):
        require(entry.label == nearest(Fraction(1, factorial(n))), f"1/{n}! is not correctly rounded")
    for name, true in (("LN2", LOG_2), ("HALF_PI", HALF_PI)):
        hi, lo = (run.constant(name + part).label for part in ("_HI", "_LO"))
        require((hi, lo) == (nearest(true), nearest(true - hi)), f"{name} is not correctly rounded")


def test_the_constants_are_correctly_rounded():
    check_constants(Source())


@pytest.mark.parametrize("prove", [prove_vector_exp, prove_wide_exp, prove_sine_cosine, prove_log])
def test_error(prove):
    prove(Source())


@pytest.mark.parametrize(
    ("prove", "old", "new"),
    [
        (prove_vector_exp, "1.0 / 5040,", "1.0 / 5041,"),
        (prove_vector_exp, "1.0 / 39916800,", "1.0 / 39900000,"),
        (check_constants, "1.0 / 355687428096000", "1.0 / 355687428096001"),
        (check_constants, "6.123233995736766e-17", "6.123233995736767e-17"),
        (prove_vector_exp, "EXP_DEGREE = 12", "EXP_DEGREE = 11"),
        (prove_vector_exp, "n >= 0; n--)\n        sum = v_fma", "n > 0; n--)\n        sum = v_fma"),
        (prove_vector_exp, "v_fma(k, v_set(-LN2_LO), v_fma(k, v_set(-LN2_HI), x))", "x - k * LN2_HI"),
        (prove_vector_exp, "LN2_LO 2.3190468138462996e-17", "LN2_LO 2.31e-17"),
        (prove_wide_exp, "LN2_LO 2.3190468138462996e-17", "LN2_LO 2.3190468138e-17"),
        (prove_wide_exp, "{2 * LN2_HI, 2 * LN2_LO, -1}", "{LN2_HI, LN2_LO, 0}"),
        (prove_log, "{2 * LN2_HI, 2 * LN2_LO, -1}", "{2 * LN2_LO, 2 * LN2_HI, -1}"),
        (prove_vector_exp, "typedef uint64_t vbits", "typedef uint32_t vbits"),
        (prove_wide_exp, "pass < 2", "pass < 1"),
        (prove_wide_exp, "fabs(r) > 0.3466", "fabs(r) > 0.35"),
        (prove_wide_exp, "1.0 / 720,", "1.0 / 721,"),
        (prove_sine_cosine, "HALF_PI_LO 6.123233995736766e-17", "HALF_PI_LO 6.12323e-17"),
        (prove_sine_cosine, "1.0 / 6227020800,", "1.0 / 6227000000,"),
        (prove_sine_cosine, "COSINE_DEGREE = 16", "COSINE_DEGREE = 14"),
        (prove_sine_cosine, "-s * turn_sine", "s * turn_sine"),
        (prove_log, "LAST_POWER = 25", "LAST_POWER = 19"),
        (prove_log, "n >= 3; n -= 2", "n >= 5; n -= 2"),
        (prove_log, "split.hi > 1.4142", "split.hi > 1.45"),
        (prove_log, "split.exponent + halve", "split.exponent"),
        (prove_log, "wide_join(m, 1, 0)", "wide_from(m + 1)"),
    ],
)
def test_a_fault_is_caught(prove, old, new):
    with pytest.raises(Unproved):
        prove(Source().changed(old, new))


def test_a_change_to_the_scaling_of_the_exponential_is_refused():
    with pytest.raises(Untranslatable):
        prove_vector_exp(Source().changed("shifted << 52", "shifted << 51"))
