"""Expressions over the real numbers, with explicit roundings, and their exact values at a point."""

import operator
from fractions import Fraction
from functools import cache
from math import isqrt

U = Fraction(1, 2**53)

# Gappa's names for the roundings.
BINARY64 = "float<ieee_64,ne>"
NO_UNDERFLOW = "float<53,ne>"
TOWARD_ZERO = "int<zr>"

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Term:
    """Equal expressions are the same object, so `is` compares them."""

    def __init__(self, kind, operands=(), label=None):
        self.kind, self.operands, self.label = kind, operands, label

    def __add__(self, other):
        return apply("+", self, other)

    def __radd__(self, other):
        return apply("+", other, self)

    def __sub__(self, other):
        return apply("-", self, other)

    def __rsub__(self, other):
        return apply("-", other, self)

    def __mul__(self, other):
        return apply("*", self, other)

    def __rmul__(self, other):
        return apply("*", other, self)

    def __truediv__(self, other):
        return apply("/", self, other)

    def __rtruediv__(self, other):
        return apply("/", other, self)

    def __neg__(self):
        return apply("negate", self)

    def __abs__(self):
        return apply("abs", self)


@cache
def unique(kind, operands, label):
    return Term(kind, operands, label)


def variable(name):
    return unique("variable", (), name)


def term(x):
    return x if isinstance(x, Term) else unique("constant", (), Fraction(x))


ZERO, ONE = term(0), term(1)


def apply(kind, *operands):
    """Folds constants, and makes only those simplifications that are exact."""
    operands = tuple(map(term, operands))
    first, last = operands[0], operands[-1]
    if kind != "sqrt" and all(x.kind == "constant" for x in operands):
        return term(compute(kind, *(x.label for x in operands)))
    if (kind in ("+", "-") and last is ZERO) or (kind in ("*", "/") and last is ONE):
        return first
    if (kind == "+" and first is ZERO) or (kind == "*" and first is ONE):
        return last
    if (kind == "*" and ZERO in operands) or (kind == "-" and first is last):
        return ZERO
    if kind == "*" and last is term(-1):
        return -first
    if kind == "/" and last is term(2):
        return first * Fraction(1, 2)
    if kind == first.kind == "negate":
        return first.operands[0]
    if kind == "+" and last.kind == "negate":
        return first - last.operands[0]
    if kind == first.kind and kind in (BINARY64, NO_UNDERFLOW):
        return first
    return unique(kind, operands, None)


def sqrt(x):
    return apply("sqrt", x)


def nearest(x, bits=53):
    """A fraction rounded to so many bits, with ties to even."""
    if x == 0:
        return x
    unit = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length() - bits)
    if abs(x) >= unit * 2**bits:
        unit *= 2
    return round(x / unit) * unit


def compute(kind, x, y=None):
    """Exact, but for a root, which has 1,000 bits after the point."""
    if kind in ARITHMETIC:
        return ARITHMETIC[kind](x, y)
    return {
        "negate": lambda: -x,
        "abs": lambda: abs(x),
        "sqrt": lambda: Fraction(isqrt(int(x * 4**1000)), 2**1000),
        BINARY64: lambda: Fraction(float(x)),
        NO_UNDERFLOW: lambda: nearest(x),
        TOWARD_ZERO: lambda: Fraction(int(x)),
    }[kind]()


def parts(*terms):
    """Every subexpression once, each after its operands."""
    found = {}

    def visit(x):
        if x not in found:
            for operand in x.operands:
                visit(operand)
            found[x] = None

    for x in terms:
        visit(x)
    return list(found)


def value(x, point):
    """The value of a term, where `point` gives that of each variable."""
    values = {}
    for part in parts(x):
        if part.operands:
            values[part] = compute(part.kind, *(values[operand] for operand in part.operands))
        else:
            values[part] = part.label if part.kind == "constant" else point[part]
    return values[x]


def replace(x, changes):
    """A term with some of its subexpressions replaced."""
    new = {}
    for part in parts(x):
        if part in changes:
            new[part] = term(changes[part])
        else:
            new[part] = apply(part.kind, *map(new.get, part.operands)) if part.operands else part
    return new[x]


def unrounded(x):
    """The same operations without their roundings."""
    new = {}
    for part in parts(x):
        operands = [new[operand] for operand in part.operands]
        if part.kind in (BINARY64, NO_UNDERFLOW):
            new[part] = operands[0]
        else:
            new[part] = apply(part.kind, *operands) if operands else part
    return new[x]


def polynomial(coefficients, x):
    """In Horner's form, which Gappa can follow step by step beside the code. The constant comes first."""
    total = term(coefficients[-1])
    for coefficient in reversed(coefficients[:-1]):
        total = total * x + coefficient
    return total
