"""The counts of roundings in one step of each series, and in the start of the short one,
in docs/proofs/series.md.

A value with the count k has a relative error of at most k u, to first order. Gappa bounds the relative error
of a sum only if that is positive, so each way in which the parameters can vanish has a lemma of its own.
Underflow is left out here, and has its own argument in the proof.
"""

from fractions import Fraction
from itertools import product
from math import factorial

import pytest
from lemma import HIGHER_ORDERS, Lemma, Unproved, fits_53_bits, multiple, needs_tools, relative, within
from source import Source
from terms import NO_UNDERFLOW, ONE, ZERO, U, unrounded
from translate import UNSET, Run

pytestmark = needs_tools

# Of the short series. Those of the state are before step n, above the 18 (n - 2) that they all share.
SHORT_PARAMETERS = {"a": 5, "b": 13, "kappa": 15, "beta": 28, "omega": 25}
SHORT_STATE = {"g": 18, "A": 18 + 1, "B": 1, "D": 2, "sum": 18 + 3}
SHORT_FRONT = {"factor": 5, "exponent": 7}

HALF = Fraction(1, 2)
LEAST = Fraction(1, 2**2200)  # far beyond the range of doubles
KEEP_EVERY_GAIN = "-Echange-threshold=0"  # Gappa measures gains in doubles, which these ranges overflow


def positive(lemma, name, sample=1):
    return lemma.real(name, LEAST, 1 / LEAST, sample)


def counted(lemma, exact, count):
    return lemma.perturbed(exact, count * U * (1 + Fraction(1, 2**30))) if count else exact


def show_counts(lemma, computed, exact, counts):
    lemma.show(*(relative(computed[name], exact[name], counts[name] * U * HIGHER_ORDERS) for name in counts))


def prove_step(source, absent=()):
    """Part 2: what a step adds to the counts, with parameters that were rounded once."""
    counts = {"c": 7, "A": 8, "B1": 8, "B2": 8, "D1": 9, "D2": 9}
    lemma = Lemma()
    run = Run(source, lemma, rounding=NO_UNDERFLOW)
    if max(counts.values()) >= run.constant("ROUNDINGS_PER_TERM"):
        raise Unproved("the code does not charge more than a step adds")
    n, half_dimension = lemma.integer("n", 1, run.constant("TERM_LIMIT") + 1), lemma.real("d", HALF, 1.5)
    lemma.assume(multiple(half_dimension, -1))
    a, w0, b1, w1, b2, w2 = (
        ZERO if name in absent else positive(lemma, name) for name in ("a", "w0", "b1", "w1", "b2", "w2")
    )
    rounded = {
        "a": counted(lemma, a, 1),
        "b": [ZERO, counted(lemma, b1, 1), counted(lemma, b2, 1)],
        "w": [counted(lemma, w, 1) for w in (w0, w1, w2)],
        "half_dimension": half_dimension,
    }
    lemma.assume(*(fits_53_bits(b) for b in rounded["b"] if b is not ZERO))  # so that halving is exact
    old = {name: positive(lemma, name) for name in counts}
    h = 1 / (n + half_dimension)
    axis1, axis2 = HALF * b1 * old["B1"] + w1 * old["D1"], HALF * b2 * old["B2"] + w2 * old["D2"]
    c = 1 / (n * (n + half_dimension)) * (a * old["A"] + w0 * old["c"] + axis2 + axis1)
    new = {"c": c, "A": c + a * h * old["A"], "B1": c + b1 * h * old["B1"], "B2": c + b2 * h * old["B2"]}
    new |= {"D1": new["B1"] + b1 * h * old["D1"], "D2": new["B2"] + b2 * h * old["D2"]}
    show_counts(lemma, run.call("step", rounded, old, n), new, counts)
    lemma.prove(KEEP_EVERY_GAIN)


def prove_short_start(source, signs=(1, 1), round_=False):
    """Part 1: the parameters, the factor in front, and the base of the induction."""
    lemma = Lemma()
    radius, narrow = positive(lemma, "R"), positive(lemma, "sigma_y")
    broad = narrow if round_ else positive(lemma, "sigma_x", 2)
    if not round_:
        lemma.assume(within(broad - narrow, LEAST, 1 / LEAST))
    x, y = (
        lemma.real(name, *sorted((sign * LEAST, sign / LEAST)), sign) if sign else ZERO
        for name, sign in zip("xy", signs, strict=True)
    )

    def start(plane, swap):
        masks = {
            "v_select": lambda mask, a, b: a if mask else b,
            "v_le": lambda *_: None,
            "v_and": lambda *_: None,
        }
        run = Run(source, lemma, masks, {"v_lt(plane[0], plane[1])": lambda _: swap}, NO_UNDERFLOW)
        state = dict.fromkeys(SHORT_PARAMETERS | SHORT_STATE, UNSET)
        front = dict.fromkeys(SHORT_FRONT, UNSET)
        run.call("series_start", plane, state, front)
        return state | front

    computed = start([broad, narrow, x, y, radius], False)
    if computed != start([narrow, broad, y, x, radius], True):
        raise Unproved("the order of the axes matters")
    p_x, a = (radius * radius / (2 * sigma * sigma) for sigma in (broad, narrow))
    mu_x, mu_y = (
        m * m / (2 * sigma * sigma) if m is not ZERO else m for m, sigma in ((x, broad), (y, narrow))
    )
    b, w_x = a - p_x, mu_x * p_x
    kappa = mu_y * a + b / 2 + w_x
    true = {"a": a, "b": b, "kappa": kappa, "beta": b * (b / 2 + w_x), "omega": b * w_x}
    true |= {"g": kappa, "A": kappa + a, "B": ONE, "D": ONE, "sum": 1 + (kappa + a) / 2}
    true |= {"factor": radius * radius / (2 * broad * narrow), "exponent": a + mu_x + mu_y}
    for name, formula in true.items():
        lemma.rewrite(formula, unrounded(computed[name]))
    show_counts(lemma, computed, true, SHORT_PARAMETERS | SHORT_STATE | SHORT_FRONT)
    lemma.prove(KEEP_EVERY_GAIN)


def prove_short_step(source, absent=()):
    """Part 1: the step of the induction."""
    parameters, before = SHORT_PARAMETERS, SHORT_STATE
    lemma = Lemma()
    old = {name: ZERO if name in absent else positive(lemma, name) for name in parameters | before}
    state = {name: counted(lemma, old[name], count) for name, count in (parameters | before).items()}
    over_n, weight = positive(lemma, "over_n"), positive(lemma, "weight")
    entries = {"reciprocals[n]": counted(lemma, over_n, 1), "term_weights[n]": counted(lemma, weight, 1)}
    meanings = {text: lambda scope, x=x: x for text, x in entries.items()}
    run, start = Run(source, lemma, meanings=meanings, rounding=NO_UNDERFLOW), dict(state)
    run.call("series_step", state, 2)
    for n in range(3, run.constant("SHORT_TERMS") + 1):
        run.call("series_step", later := dict(start), n)
        if later != state:
            raise Unproved(f"step {n} differs from step 2 by more than the entries of the tables")
    new = {"g": (old["kappa"] * old["g"] + (old["omega"] * old["D"] + old["beta"] * old["B"])) * over_n}
    new["B"] = old["b"] * old["B"] + old["g"]
    new["D"] = old["b"] * old["D"] + new["B"]
    new["A"] = old["a"] * old["A"] + new["g"]
    new["sum"] = new["A"] * weight + old["sum"]
    show_counts(lemma, state, old | new, parameters | {name: count + 18 for name, count in before.items()})
    lemma.prove(KEEP_EVERY_GAIN)


def check_tables(source):
    run = Run(source, Lemma())
    reciprocals, weights = run.constant("reciprocals"), run.constant("term_weights")
    for n in range(2, run.constant("SHORT_TERMS") + 1):
        if max(abs(reciprocals[n].label * n - 1), abs(weights[n].label * factorial(n + 1) - 1)) > U:
            raise Unproved(f"entry {n} of a table is off by more than u")


def test_a_step_of_the_general_series():
    for absent in product(*(((), (name,)) for name in ("w0", "b1", "w1", "b2", "w2"))):
        prove_step(Source(), sum(absent, ()))


@pytest.mark.parametrize(
    "absent",
    ["", "omega", "b beta omega", "b beta omega kappa g", "b beta omega kappa g B D"],
    ids=["general", "no miss along x", "round", "round and centred", "round and centred, later"],
)
def test_a_step_of_the_short_series(absent):
    prove_short_step(Source(), absent.split())


def test_the_start_of_the_short_series():
    for sign_x, sign_y, round_ in product((1, 0, -1), (1, 0, -1), (False, True)):
        prove_short_start(Source(), (sign_x, sign_y), round_)


def test_the_tables_of_the_short_series():
    check_tables(Source())


@pytest.mark.parametrize(
    ("prove", "old", "new"),
    [
        (prove_step, " + p->w[0] * old->c", ""),
        (prove_step, "0.5 * p->b[2]", "0.5000000000000006 * p->b[2]"),
        (prove_step, "next.D1 = next.B1", "next.D1 = old->B1"),
        (prove_step, "h_over_n = 1 / (n * (n + p->half_dimension))", "h_over_n = h / n"),  # one more rounding
        (prove_step, "ROUNDINGS_PER_TERM = 10", "ROUNDINGS_PER_TERM = 8"),
        (prove_short_step, "v_fma(s->omega, s->D, s->beta * s->B)", "s->beta * s->B"),
        (prove_short_step, "v_fma(s->a, s->A, g)", "v_fma(s->b, s->A, g)"),
        (prove_short_step, "v_fma(s->A, v_set(term_weights[n]), s->sum)", "s->A * term_weights[n] + s->sum"),
        (prove_short_step, "s->g = g;", "s->g = n > 50 ? 2 * g : g;"),
        (prove_short_start, "s->omega = s->b * w_x", "s->omega = s->a * w_x"),
        (prove_short_start, "x = v_select(swap, plane[3], plane[2])", "x = plane[2]"),
        (check_tables, "0.14285714285714285,", "0.1428571428571429,"),
    ],
)
def test_a_fault_is_caught(prove, old, new):
    with pytest.raises(Unproved):
        prove(Source().changed(old, new))
