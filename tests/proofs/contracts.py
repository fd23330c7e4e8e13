"""What stands in for the functions that a lemma does not look into."""

from dataclasses import dataclass
from fractions import Fraction

from lemma import HIGHER_ORDERS, Unproved
from source import Untranslatable, parse, spelling
from terms import BINARY64, Term, U, apply, term
from translate import exact

# What test_wide_lemmas.py proves, and the lemmas of the elementary functions then assume.
SUM_ERROR = 3 * U**2 * HIGHER_ORDERS
PRODUCT_ERROR = 8 * U**2 * HIGHER_ORDERS
QUOTIENT_ERROR = 12 * U**2 * HIGHER_ORDERS
ROOT_ERROR = 5 * U**2 * HIGHER_ORDERS

# These are exact for reasons that Gappa cannot follow, and docs/proofs/machine.md gives those reasons.
# If one of them changes in the source, read its argument again before you copy the new text here.
ARGUED_BY_HAND = [
    """static inline double power_of_two(int64_t n) {
        uint64_t bits = (uint64_t)(n + 1023) << 52;
        double x;
        memcpy(&x, &bits, sizeof x);
        return x;
    }""",
    """static inline int binary_exponent(double x) {
        uint64_t bits;
        memcpy(&bits, &x, sizeof bits);
        return (int)(bits >> 52 & 0x7ff) - 1023;
    }""",
    """static inline double two_sum(double a, double b, double *error) {
        double sum = a + b, b_part = sum - a;
        *error = (a - (sum - b_part)) + (b - b_part);
        return sum;
    }""",
    """static inline wide wide_join(double a, double b, int64_t exponent) {
        double lo, hi = two_sum(a, b, &lo);
        int shift = binary_exponent(hi);
        if (shift < -900)
            return (wide){0, 0, 0};
        double scale = power_of_two(-shift);
        return (wide){hi * scale, lo * scale, exponent + shift};
    }""",
    """static inline wide wide_from(double x) {
        int shift = binary_exponent(x);
        if (shift >= -900 && shift < 900)
            return (wide){x * power_of_two(-shift), 0, shift};
        return shift < 0 ? wide_join(x * 0x1p500, 0, -500) : wide_join(x * 0x1p-500, 0, 500);
    }""",
    """static inline double wide_double(wide a) {
        if (a.exponent >= -1022 && a.exponent <= 1023)
            return a.hi * power_of_two(a.exponent);
        return ldexp(a.hi, a.exponent < -2000 ? -2000 : a.exponent > 2000 ? 2000 : (int)a.exponent);
    }""",
    """static inline wide wide_shift(wide a, int64_t n) {
        return a.hi == 0 ? a : (wide){a.hi, a.lo, a.exponent + n};
    }""",
    """static wide wide_integer(int64_t n) {
        double high = (double)n;
        return wide_join(high, (double)(n - (int64_t)high), 0);
    }""",
    "V_INLINE vdouble v_set(double x) { return x - (vdouble){0}; }",
    "V_INLINE vdouble v_abs(vdouble a) { return (vdouble)((vint)a & INT64_MAX); }",
]


def check_unchanged(source):
    for text in ARGUED_BY_HAND:
        argued = parse(text)
        if spelling(source.function(argued.decl.name)) != spelling(argued):
            raise Untranslatable(f"{argued.decl.name} is no longer the function that was argued by hand")


@dataclass
class Wide:
    """A wide number of which only the value is known: mantissa 2^exponent, with a mantissa of any size."""

    mantissa: Term
    exponent: int = 0


def value_of(x, unit=0):
    """Of a Wide, or of the structure with a known exponent, in units of 2^unit."""
    x = x if isinstance(x, Wide) else Wide(x["hi"] + x["lo"], x["exponent"])
    return x.mantissa * Fraction(2) ** (x.exponent - unit)


def power_of_two(n):
    if not -1022 <= n <= 1023:
        raise Untranslatable(f"2^{n} is not a normal double")
    return term(Fraction(2) ** n)


def two_sum(a, b, error):
    rounded = apply(BINARY64, a + b)
    error.scope[error.name] = -(rounded - (a + b))
    return rounded


def wide_join(a, b, exponent):
    return Wide(exact(a) + exact(b), exponent)


EXACT = {
    "power_of_two": power_of_two,
    "two_sum": two_sum,
    "wide_join": wide_join,
    "wide_from": lambda x: Wide(x),
    "wide_integer": lambda n: Wide(exact(n)),
    "wide_double": lambda x: apply(BINARY64, value_of(x)),
}


def operand(x):
    """The value of an operand. One that the source writes out in parts must be normalised, as the lemmas of
    the operations assume. Any other comes from wide_join or wide_from."""
    if not isinstance(x, Wide):
        hi, lo = x["hi"], x["lo"]
        if not (hi.kind == lo.kind == "constant" and 1 <= abs(hi.label) < 2 and abs(lo.label) <= U):
            raise Unproved("an operand is not a normalised wide number")
    return value_of(x)


def wide_arithmetic(lemma):
    """The exact functions, and the four operations with the errors that are proved for them."""

    def error(size):
        return lemma.real(f"error{len(lemma.sample)}", -size, size)

    def add(a, b):
        """An error of at most e (|a| + |b|) can be shared out as e |a| and e |b|."""
        return Wide((a + b) + (a * error(SUM_ERROR) + b * error(SUM_ERROR)))

    return EXACT | {
        "wide_add": lambda a, b: add(operand(a), operand(b)),
        "wide_sub": lambda a, b: add(operand(a), -operand(b)),
        "wide_mul": lambda a, b: Wide(operand(a) * operand(b) * (1 + error(PRODUCT_ERROR))),
        "wide_div": lambda a, b: Wide(lemma.perturbed(operand(a) / operand(b), QUOTIENT_ERROR)),
    }
