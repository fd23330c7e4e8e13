"""The checker refuses proofs that say nothing, and the translator agrees with the compiler."""

import os
import random
import subprocess
from fractions import Fraction

import pytest
from conftest import ROOT
from contracts import EXACT, value_of
from lemma import Lemma, Unproved, at_most, needs_tools, within
from source import Source, Untranslatable
from terms import BINARY64, U, apply, value
from translate import UNSET, Address, Run

pytestmark = needs_tools

CASES = int(os.environ.get("APPULSE_TEST_CASES", 20))


@pytest.fixture
def lemma():
    return Lemma()


def test_a_true_bound_is_proved_and_a_false_one_is_not(lemma):
    x = lemma.real("x", 1, 2)
    lemma.show(at_most(apply(BINARY64, x) - x, U))
    lemma.prove()
    lemma.show(at_most(apply(BINARY64, x) - x, U * 0.99))
    with pytest.raises(Unproved, match="not satisfied"):
        lemma.prove()


def test_contradictory_hypotheses_are_refused(lemma):
    x = lemma.real("x", 1, 2)
    lemma.assume(within(x * x, 5, 6))
    lemma.show(at_most(x, 0))
    with pytest.raises(Unproved, match="the sample does not meet"):
        lemma.prove()


def test_a_hint_that_is_no_identity_is_refused(lemma):
    x, y = lemma.real("x", 1, 2), lemma.real("y", 0, 0.25)
    lemma.show(at_most(x * x - x, 0.25))
    lemma.rewrite(x * x - x, y)
    with pytest.raises(Unproved, match="not trivially equal"):
        lemma.prove()


def test_a_hint_is_not_used_where_it_divides_by_zero(lemma):
    x = lemma.real("x", 0, 1)
    lemma.show(within(x / x, 1, 1))
    lemma.rewrite(x / x, x - x + 1)
    with pytest.raises(Unproved, match="not satisfied"):
        lemma.prove()


def test_a_lemma_needs_a_goal(lemma):
    with pytest.raises(Unproved, match="nothing to prove"):
        lemma.prove()


@pytest.mark.parametrize(
    "body",
    [
        "return x > 1.75 ? 0 : x;",
        "while (x > 1) x = x / 2; return x;",
        "float y = x; return y;",
        "static double y = 0; y += x; return y;",
        "return x * 0.1f;",
        "return exp(x);",
    ],
)
def test_unknown_c_and_uncovered_branches_are_refused(lemma, body):
    with pytest.raises(Untranslatable):
        Run(Source(f"static double f(double x) {{ {body} }}"), lemma).call("f", lemma.double("x", 1, 2))


PROBE = """
#include "arith/wide.h"
#include "arith/vector_elementary.h"
#include <stdio.h>

static void print(wide x) { printf("%a %a %d ", x.hi, x.lo, (int)x.exponent); }

int main(void) {
    for (double x[6]; scanf("%la %la %la %la %la %la", x, x + 1, x + 2, x + 3, x + 4, x + 5) == 6;) {
        wide a = {x[0], x[1], 3}, b = {x[2], x[3], 1};
        print(wide_add(a, b)), print(wide_mul(a, b)), print(wide_div(a, b)), print(wide_sqrt(a));
        vdouble sine, cosine;
        v_sine_cosine(v_set(x[4]), &sine, &cosine);
        printf("%a %a %a\\n", sine[0], cosine[0], v_exp(v_set(x[5]))[0]);
    }
}
"""


def translated(numbers):
    """What PROBE prints for six numbers, by the translation of the source."""
    lemma, source = Lemma(), Source()
    x = [lemma.variable(f"x{i}", number) for i, number in enumerate(numbers)]
    scaling = {"(vdouble)((vbits)sum + ((vbits)shifted << 52))": lambda scope: scope["sum"]}
    run = Run(source, lemma, EXACT)
    a, b = {"hi": x[0], "lo": x[1], "exponent": 3}, {"hi": x[2], "lo": x[3], "exponent": 1}
    wides = [run.call(name, a, b) for name in ("wide_add", "wide_mul", "wide_div")] + [
        run.call("wide_sqrt", a)
    ]
    angle = {"sine": UNSET, "cosine": UNSET}
    run.call("v_sine_cosine", x[4], Address(angle, "sine"), Address(angle, "cosine"))
    run = Run(source, lemma, meanings=scaling)
    exponential = run.call("v_exp", x[5]) * Fraction(2) ** value(run.locals["v_exp"]["k"], lemma.sample)
    return [value(result, lemma.sample) for result in (*map(value_of, wides), *angle.values(), exponential)]


def test_the_translation_gives_the_bits_of_the_compiled_code(tmp_path):
    program = tmp_path / "probe"
    command = [os.environ.get("CC", "cc"), "-ffp-contract=off", f"-I{ROOT}/src", f"-I{ROOT}/include"]
    subprocess.run([*command, "-xc", "-", "-lm", "-o", program], input=PROBE, text=True, check=True)
    draw = random.Random(1).uniform
    ranges = [(1, 2), (-float(U), float(U)), (-2, -1), (-float(U), float(U)), (-1e9, 1e9), (-700, 700)]
    cases = [[draw(*ends) for ends in ranges] for _ in range(CASES)]
    text = "\n".join(" ".join(map(float.hex, case)) for case in cases)
    done = subprocess.run([program], input=text, capture_output=True, text=True, check=True)
    for case, line in zip(cases, done.stdout.splitlines(), strict=True):
        words = line.split()
        printed = [Fraction(float.fromhex(word)) for word in words]
        wides = [(printed[i] + printed[i + 1]) * Fraction(2) ** int(words[i + 2]) for i in range(0, 12, 3)]
        assert translated(case) == wides + printed[12:]
