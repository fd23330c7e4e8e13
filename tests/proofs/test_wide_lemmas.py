"""The errors of the wide arithmetic, in docs/proofs/arithmetic.md."""

from fractions import Fraction
from functools import partial
from itertools import product

import pytest
from contracts import (
    EXACT,
    PRODUCT_ERROR,
    QUOTIENT_ERROR,
    ROOT_ERROR,
    SUM_ERROR,
    check_unchanged,
    value_of,
)
from lemma import Lemma, Unproved, at_most, needs_tools, within
from source import Source, Untranslatable
from terms import ZERO, U, sqrt
from translate import Run

pytestmark = needs_tools

SIGNS = list(product((1, -1), repeat=2))
GAPS = [*range(-122, 123), -1100, 1100]  # past 120 the smaller operand is dropped, and only gets smaller
TWO = Fraction(2)


def operand(lemma, name, sign, exponent, size=1.5):
    """Any normalised wide number with that sign, or either sign for None."""
    if sign is None:
        hi = lemma.double(f"{name}_hi", -2, 2, size)
        lemma.assume(within(abs(hi), 1, 2 - 2 * U))
    else:
        hi = lemma.double(f"{name}_hi", *sorted((sign, sign * (2 - 2 * U))), sign * size)
    return {"hi": hi, "lo": lemma.double(f"{name}_lo", -U, U), "exponent": exponent}


def prove_sum(source, gaps=GAPS):
    """The exponent of b is that of a plus the gap."""
    for gap in gaps:
        lemma = Lemma()
        a, b = operand(lemma, "a", None, 7), operand(lemma, "b", None, 7 + gap)
        run = Run(source, lemma, EXACT)
        total, scale = value_of(run.call("wide_add", a, b), 7), TWO**gap
        error = total - (value_of(a, 7) + value_of(b, 7))
        lemma.show(at_most(error, SUM_ERROR * (1 - U) * (1 + scale)))  # |a| + |b| is at least this
        if "sum" in run.locals["wide_add"]:
            first, rest = total.operands
            ideal = run.locals["wide_add"]["error"] + (a["lo"] + b["lo"] * scale)
            lemma.rewrite(error, (rest - ideal) + (first.operands[0] - (a["hi"] + b["hi"] * scale)))
        else:
            lemma.rewrite(error, -value_of(a if gap > 0 else b, 7))
        lemma.prove()


def prove_product(source, signs=SIGNS):
    for sign_a, sign_b in signs:
        lemma = Lemma()
        a, b = operand(lemma, "a", sign_a, 7), operand(lemma, "b", sign_b, -3)
        result = value_of(Run(source, lemma, EXACT).call("wide_mul", a, b), 4)
        true = value_of(a, 7) * value_of(b, -3)
        goal = at_most((result - true) / true, PRODUCT_ERROR)
        lemma.show(goal)
        first, rest = result.operands
        ideal = (a["hi"] * b["hi"] - first) + (a["hi"] * b["lo"] + a["lo"] * b["hi"])
        lemma.rewrite(result - true, (rest - ideal) - a["lo"] * b["lo"])
        lemma.bisect(goal, a["hi"], b_hi=4)
        lemma.prove()


def prove_quotient(source, signs=SIGNS):
    for sign_a, sign_b in signs:
        lemma = Lemma()
        a, b = operand(lemma, "a", sign_a, 7), operand(lemma, "b", sign_b, -3)
        result = value_of(Run(source, lemma, EXACT).call("wide_div", a, b), 10)
        top, bottom = value_of(a, 7), value_of(b, -3)
        true = top / bottom
        goal = at_most((result - true) / true, QUOTIENT_ERROR)
        lemma.show(goal)
        first, correction = result.operands
        remainder = -first * b["hi"] + a["hi"]
        ideal = ((remainder + a["lo"]) - first * b["lo"]) / b["hi"]
        lemma.rewrite(remainder, -(first - a["hi"] / b["hi"]) * b["hi"])
        lemma.rewrite((result - true) / true, ((correction - ideal) * bottom + ideal * b["lo"]) / top)
        lemma.bisect(goal, a["hi"], b_hi=4)
        lemma.prove()


def prove_root(source, exponents=(6, 7, -6, -7)):
    for exponent in exponents:
        lemma = Lemma()
        a = operand(lemma, "a", 1, exponent, 9 / 8 if exponent % 2 else 25 / 16)  # with rational roots
        run = Run(source, lemma, EXACT)
        result = value_of(run.call("wide_sqrt", a), exponent // 2)
        hi, lo = (run.locals["wide_sqrt"][part] for part in ("hi", "lo"))
        scale = 2 ** (exponent % 2)
        lemma.show(at_most(hi - scale * a["hi"], 0), at_most(lo - scale * a["lo"], 0))
        true = sqrt(hi + lo)
        lemma.assume(*(at_most(sqrt(x) * sqrt(x) - x, 0) for x in (hi, hi + lo)))  # Gappa must be told
        goal = at_most((result - true) / true, ROOT_ERROR)
        lemma.show(goal)
        first, correction = result.operands
        remainder, off = -first * first + hi, first - true
        ideal = (remainder + lo) / (2 * first)
        lemma.pair(true, sqrt(hi))
        lemma.rewrite((hi + lo) - hi, lo)
        lemma.rewrite(remainder, -(first - sqrt(hi)) * (first + sqrt(hi)) - (sqrt(hi) * sqrt(hi) - hi))
        lemma.rewrite(
            result - true, (correction - ideal) + (off * off - (true * true - (hi + lo))) / (2 * first)
        )
        lemma.bisect(goal, a["hi"])
        lemma.prove()


@pytest.mark.parametrize("prove", [prove_sum, prove_product, prove_quotient, prove_root])
def test_error(prove):
    prove(Source())


def test_the_allowance_is_five_times_each_error():
    run = Run(Source(), Lemma())
    assert run.constant("UNIT_ROUNDOFF").label == U
    assert run.constant("WIDE_EPSILON").label >= 5 * max(SUM_ERROR, PRODUCT_ERROR, QUOTIENT_ERROR, ROOT_ERROR)


def test_a_zero_operand_gives_an_exact_result():
    lemma = Lemma()
    run = Run(Source(), lemma, EXACT)
    a, zero = operand(lemma, "a", None, 7), {"hi": ZERO, "lo": ZERO, "exponent": 0}
    assert run.call("wide_add", a, zero) == run.call("wide_add", zero, a) == a
    assert run.call("wide_sqrt", zero) == zero
    assert value_of(run.call("wide_mul", a, zero)) is value_of(run.call("wide_mul", zero, a)) is ZERO
    lemma.show(at_most(value_of(run.call("wide_div", zero, a)), 0))
    lemma.prove()


def test_a_difference_is_the_sum_with_the_negative():
    lemma = Lemma()
    a, b = operand(lemma, "a", None, 7), operand(lemma, "b", None, -3)
    summands = Run(Source(), lemma, {"wide_add": lambda x, y: (x, y)}).call("wide_sub", a, b)
    assert summands == (a, {"hi": -b["hi"], "lo": -b["lo"], "exponent": -3})


def test_what_is_argued_by_hand_has_not_changed():
    check_unchanged(Source())
    with pytest.raises(Untranslatable, match="two_sum"):
        check_unchanged(Source().changed(" + (b - b_part)", ""))


@pytest.mark.parametrize(
    ("prove", "old", "new"),
    [
        (partial(prove_sum, gaps=[0]), "error + (a.lo + b.lo * scale)", "error + a.lo"),
        (partial(prove_sum, gaps=[-101]), "gap < -120", "gap < -100"),
        (prove_product, "(a.hi * b.lo + a.lo * b.hi)", "a.hi * b.lo"),
        (prove_product, "fma(a.hi, b.hi, -product)", "a.hi * b.hi - product"),
        (prove_product, "a.exponent + b.exponent", "a.exponent - b.exponent"),
        (prove_quotient, " - quotient * b.lo", ""),
        (prove_root, "odd ? 2 * a.lo : a.lo", "a.lo"),
        (prove_root, "(a.exponent - odd) / 2", "a.exponent / 2"),
    ],
)
def test_a_fault_is_caught(prove, old, new):
    with pytest.raises(Unproved):
        prove(Source().changed(old, new))
