"""States a lemma, has Gappa prove it, and refuses a proof that says nothing."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from importlib.util import find_spec

import pytest
from terms import ARITHMETIC, ZERO, Term, nearest, parts, term, value, variable

needs_tools = [
    pytest.mark.skipif(not shutil.which("gappa"), reason="gappa is not installed"),
    pytest.mark.skipif(not find_spec("pycparser"), reason="pycparser is not installed"),
    pytest.mark.skipif("APPULSE_SANITIZED" in os.environ, reason="it checks the source, and not this build"),
]

# The proofs count to first order. A count is checked with this factor for the higher orders.
HIGHER_ORDERS = 1 + Fraction(1, 2**20)

PRECISION = 160  # of Gappa's intervals: enough for log 2 and pi/2 beyond their two doubles
COMMAND = ["gappa", f"-Eprecision={PRECISION}", "-Eno-auto-dichotomy", "-Edichotomy=12"]

# Gappa exits with 0 after warning of a false hint, so all other output counts as a failure.
HARMLESS = re.compile(r"Warning: case split on .* (is not goal-driven anymore|has not produced any .*)\.")


class Unproved(AssertionError):
    pass


@dataclass
class Claim:
    """`text` has a {} for each term, and `holds` decides the claim from their values."""

    text: str
    terms: tuple[Term, ...]
    holds: Callable[..., bool]


def literal(x):
    """A fraction whose denominator is a power of two, in Gappa's notation."""
    assert x.denominator.bit_count() == 1
    return f"{x.numerator}b-{x.denominator.bit_length() - 1}"


def bound(x):
    """A limit that has no finite binary form moves by less than 2^-100 of itself."""
    x = Fraction(x)
    return x if x.denominator.bit_count() == 1 else nearest(x, 100)


def within(x, lo, hi):
    lo, hi = bound(lo), bound(hi)
    return Claim(f"{{}} in [{literal(lo)}, {literal(hi)}]", (term(x),), lambda x: lo <= x <= hi)


def at_most(x, size):
    """|x| <= size"""
    return within(x, -size, size)


def relative(computed, exact, error):
    """computed = exact (1 + d), for some |d| <= error."""
    error = bound(error)
    text = f"|{{}} -/ {{}}| <= {literal(error)}"
    return Claim(text, (term(computed), term(exact)), lambda x, y: abs(x - y) <= error * abs(y))


def nonnegative(x):
    return Claim("{} >= 0", (x,), lambda x: x >= 0)


def nonzero(x):
    return Claim("{} <> 0", (x,), lambda x: x != 0)


def multiple(x, exponent):
    """x is a whole multiple of 2^exponent."""
    return Claim(f"@FIX({{}}, {exponent})", (x,), lambda x: x % Fraction(2) ** exponent == 0)


def fits_53_bits(x):
    return Claim("@FLT({}, 53)", (x,), lambda x: nearest(x) == x)


def spell(x, names):
    if x.kind == "variable":
        return x.label
    if x.kind == "constant":
        # As a quotient of integers, since Gappa's check of a hint does no arithmetic on other literals.
        size = str(abs(x.label))
        return size if size.isdigit() and x.label >= 0 else f"({'-' * (x.label < 0)}{size})"
    operands = [names[operand] for operand in x.operands]
    if x.kind in ARITHMETIC:
        return f" {x.kind} ".join(operands)
    return {"negate": "-{}", "abs": "|{}|"}.get(x.kind, x.kind + "({})").format(*operands)


class Lemma:
    """Each variable comes with a sample value. The samples must meet all the hypotheses together, which
    shows that these do not contradict each other."""

    def __init__(self):
        self.sample, self.hypotheses, self.goals, self.hints = {}, [], [], []

    def variable(self, name, sample):
        assert variable(name) not in self.sample
        self.sample[variable(name)] = Fraction(sample)
        return variable(name)

    def real(self, name, lo, hi, sample=None):
        x = self.variable(name, nearest((bound(lo) + bound(hi)) / 2, PRECISION) if sample is None else sample)
        self.assume(within(x, lo, hi))
        return x

    def double(self, name, lo, hi, sample=None):
        x = self.real(name, lo, hi, float((lo + hi) / 2) if sample is None else sample)
        self.assume(fits_53_bits(x), multiple(x, -1074))
        return x

    def integer(self, name, lo, hi, sample=None):
        x = self.real(name, lo, hi, lo if sample is None else sample)
        self.assume(multiple(x, 0))
        return x

    def perturbed(self, exact, error):
        """Any number within a relative error of `exact`."""
        if exact is ZERO:
            return exact
        x = self.variable(f"near{len(self.sample)}", value(exact, self.sample))
        self.assume(relative(x, exact, error))
        return x

    def assume(self, *claims):
        self.hypotheses += claims

    def show(self, *claims):
        self.goals += claims

    def rewrite(self, old, new):
        """A hint that two terms are equal. Gappa checks that, and must show that no divisor is zero."""
        if old is new:
            return
        divisors = [x.operands[1] for x in outside_roundings(old, new) if x.kind == "/"]
        divisors = [x for x in dict.fromkeys(divisors) if x.kind != "constant"]
        conditions = " {{ " + ", ".join(["{} <> 0"] * len(divisors)) + " }}" if divisors else ""
        hint = ("{} -> {}" + conditions, (old, new, *divisors))
        if hint not in self.hints:
            self.hints.append(hint)

    def pair(self, computed, exact):
        """A hint that one term approximates another."""
        self.hints.append(("{} ~ {}", (computed, exact)))

    def split(self, x, pieces):
        """A hint to cut the range of x into equal pieces."""
        self.hints.append((f"$ {{}} in {pieces}", (x,)))

    def bisect(self, goal, x, **cuts):
        """A hint to halve the range of x until the goal holds, in so many pieces of other variables."""
        others = "".join(f", {name} in {pieces}" for name, pieces in cuts.items())
        self.hints.append((f"{goal.text} $ {{}}{others}", (*goal.terms, x)))

    def script(self):
        hypotheses, goals = ([(c.text, c.terms) for c in claims] for claims in (self.hypotheses, self.goals))
        names, lines = {}, []
        for x in parts(*(x for _, terms in hypotheses + goals + self.hints for x in terms)):
            names[x] = f"t{len(lines)}" if x.operands else spell(x, names)
            if x.operands:
                lines.append(f"{names[x]} = {spell(x, names)};")

        def write(items, separator):
            return separator.join(text.format(*map(names.get, terms)) for text, terms in items)

        both = " /\\\n  "
        lines.append(f"{{ {write(hypotheses, both)}\n->\n  {write(goals, both)} }}")
        return "\n".join(lines + [write([hint], "") + ";" for hint in self.hints]) + "\n"

    def prove(self, *options):
        if not self.goals:
            raise Unproved("there is nothing to prove")
        script = self.script()
        for claim in self.hypotheses:
            if not claim.holds(*(value(x, self.sample) for x in claim.terms)):
                raise Unproved(f"the sample does not meet the hypothesis {claim.text} of\n{script}")
        done = subprocess.run([*COMMAND, *options], input=script, capture_output=True, text=True, timeout=300)
        complaints = [line for line in (done.stdout + done.stderr).splitlines() if not HARMLESS.match(line)]
        if done.returncode != 0 or complaints:
            raise Unproved("\n".join([*complaints, "in", script]))


def outside_roundings(*terms):
    """The parts that Gappa's check of a hint looks at. It takes any other function for an unknown."""
    for x in terms:
        if x.kind in (*ARITHMETIC, "negate"):
            yield x
            yield from outside_roundings(*x.operands)
