"""Finds and parses the definitions of the C source, by name."""

import re
from functools import cache

from conftest import ROOT

try:
    from pycparser.c_generator import CGenerator
    from pycparser.c_parser import CParser
except ImportError:
    pass  # lemma.needs_tools skips the tests

FILES = [
    "arith/wide.h",
    "arith/taylor.h",
    "arith/elementary.c",
    "arith/vector.h",
    "arith/vector_elementary.h",
    "gauss/series.c",
    "gauss/short_series.h",
    "gauss/short_tables.h",
]
# The parser must know which names are types. It need not know more.
TYPES = "bool, int64_t, uint64_t, vdouble, vint, vbits, vmask, wide, parameters, state, series, prefactor"
# What only advises the compiler, and the size of a vector.
IGNORED = re.compile(r"\bV_INLINE\b|\bAP_UNROLL\b|__attribute__\(\(vector_size\([^()]*\)\)\)")


class Untranslatable(AssertionError):
    pass


@cache
def parse(text):
    return CParser().parse(f"typedef int {TYPES};\n{IGNORED.sub('', text)}").ext[-1]


@cache
def matches(text, patterns):
    return [match for pattern in patterns for match in re.findall(pattern, text, re.MULTILINE)]


@cache
def parse_expression(text):
    return parse(f"int x = {text};").init


def spelling(node):
    """The text of a parsed piece of C, in one standard layout."""
    return " ".join(CGenerator().visit(node).split())


class Source:
    def __init__(self, text=None):
        text = text or "\n".join((ROOT / "src" / name).read_text() for name in FILES)
        self.text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)

    def changed(self, old, new):
        """A copy with a fault in it."""
        if self.text.count(old) != 1:
            raise LookupError(f"the source does not have exactly one `{old}`")
        return Source(self.text.replace(old, new))

    def find(self, name, *patterns):
        found = matches(self.text, patterns)
        if len(found) != 1:
            raise Untranslatable(f"{name} has {len(found)} definitions")
        return found[0]

    def function(self, name):
        """Relies on clang-format: a function is one line, or ends with a brace in the first column."""
        head = rf"^\w[\w ]* {name}\([^()]*\) \{{"
        return parse(self.find(name, head + r".*\}$", head + r"\n(?:.*\n)*?\}$"))

    def constant(self, name):
        """What a macro, an enumerator or a table stands for. A macro must be a single number."""
        macro, enumerator = rf"^#define {name} ([\w.+-]+) *$", rf"^enum \{{[^}}]*\b{name} = ([^,}}]+)"
        table = rf"^static const double {name}\[[^]]*\] = (\{{[^}}]*\}});"
        return parse_expression(self.find(name, macro, enumerator, table))

    def structure(self, name):
        """The declarations of its fields."""
        return parse(self.find(name, rf"^typedef struct \{{[^}}]*\}} {name};")).type.type.decls
