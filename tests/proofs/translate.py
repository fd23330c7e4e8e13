"""Runs a C function on unknowns, and gives its results as terms with a rounding at each operation.

It knows only as much C as the proved functions use, and refuses the rest. A double, or one lane of a vector,
is a Term. An integer is an int, or an Integer when unknown. A structure is a dict, and an array is a list.
"""

import operator
import re
from dataclasses import dataclass
from fractions import Fraction

from lemma import nonnegative, nonzero
from source import Untranslatable, parse_expression, spelling
from terms import ARITHMETIC, BINARY64, TOWARD_ZERO, Term, apply, sqrt, term, value, variable

UNSET = variable("unset")  # nothing is known of it, so no bound holds for a result that uses it

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


@dataclass
class Integer:
    term: Term


@dataclass
class Address:
    scope: dict
    name: str


class Return(Exception):
    pass


def exact(x):
    """The number that a double or an integer stands for."""
    return x.term if isinstance(x, Integer) else term(x)


class Run:
    """`contracts` maps the name of a function to what stands in for it, and `meanings` maps the text of an
    expression to a function of the variables in scope.

    A comparison of unknowns goes the way of the lemma's sample. It then becomes a hypothesis and is noted
    in `path`, and the caller must cover the other way too. That is allowed only with `branching`.
    """

    def __init__(self, source, lemma, contracts=None, meanings=None, rounding=BINARY64, branching=False):
        self.source, self.lemma, self.rounding, self.branching = source, lemma, rounding, branching
        self.contracts = {
            "fma": self.fma,
            "v_fma": self.fma,
            "fabs": abs,
            "v_abs": abs,
            "v_set": self.double,
            "sqrt": lambda x: self.round(sqrt(x)),
            **(contracts or {}),
        }
        self.meanings = {spelling(parse_expression(text)): f for text, f in (meanings or {}).items()}
        self.path = ()
        self.locals = {}  # of each function, as its last call left them

    def round(self, x):
        return apply(self.rounding, x)

    def double(self, x):
        return x if isinstance(x, Term) else self.round(exact(x))

    def fma(self, a, b, c):
        return self.round(self.double(a) * self.double(b) + self.double(c))

    def constant(self, name):
        found = self.evaluate(self.source.constant(name), {})
        return [self.double(x) for x in found] if isinstance(found, list) else found

    def call(self, name, *arguments):
        if name in self.contracts:
            return self.contracts[name](*arguments)
        function = self.source.function(name)
        declared = [p for p in function.decl.type.args.params if p.name]
        scope = {p.name: self.convert(x, p.type) for p, x in zip(declared, arguments, strict=True)}
        self.locals[name] = scope
        try:
            self.evaluate(function.body, scope)
        except Return as result:
            return self.convert(result.args[0], function.decl.type.type)
        return None

    def convert(self, x, declared):
        if type(declared).__name__ != "TypeDecl":  # a pointer or an array
            return x
        name = " ".join(declared.type.names)
        if name in ("double", "vdouble"):
            return self.double(x)
        if name == "int64_t" and isinstance(x, Term):
            return Integer(apply(TOWARD_ZERO, x))
        if name == "int64_t" and isinstance(x, int | Integer):
            return x
        if isinstance(x, int) and x in {"int": range(-(2**31), 2**31), "bool": (0, 1)}.get(name, ()):
            return x
        if name == "vmask":  # only a contract can make or use one
            return x
        fields = self.source.structure(name)
        if isinstance(x, list):
            return {f.name: self.convert(item, f.type) for f, item in zip(fields, x, strict=True)}
        return dict(x) if isinstance(x, dict) else x  # or what a contract gave

    def compare(self, sign, a, b):
        if isinstance(a, int) and isinstance(b, int):
            return COMPARISONS[sign](a, b)
        difference = self.double(a) - self.double(b)
        sample = value(difference, self.lemma.sample)
        outcome = COMPARISONS[sign](sample, 0)
        if difference.kind == "constant":
            return outcome
        if sign in ("==", "!=") and sample != 0:
            self.lemma.show(nonzero(difference))
        elif self.branching and sign in ("<", ">"):
            above = outcome == (sign == ">")
            self.lemma.assume(nonnegative(difference if above else -difference))
            self.path += (outcome,)
        else:
            raise Untranslatable(f"the lemma does not cover both outcomes of a {sign}")
        return outcome

    def arithmetic(self, sign, a, b):
        if sign in COMPARISONS:
            return self.compare(sign, a, b)
        if sign == "<<" and isinstance(a, int) and isinstance(b, int) and 0 <= a << b < 2**31:
            return a << b
        if isinstance(a, int) and isinstance(b, int) and sign in (*ARITHMETIC, "%"):
            quotient = int(Fraction(a, b)) if sign in "/%" else 0
            return {"+": a + b, "-": a - b, "*": a * b, "/": quotient, "%": a - quotient * b}[sign]
        if (isinstance(a, Term) or isinstance(b, Term)) and sign in ARITHMETIC:
            return self.round(apply(sign, self.double(a), self.double(b)))
        if sign in ("+", "-"):
            return Integer(apply(sign, exact(a), exact(b)))
        raise Untranslatable(f"the operator {sign}")

    def test(self, node, scope):
        outcome = self.evaluate(node, scope)
        if not isinstance(outcome, int):
            raise Untranslatable(f"the condition {spelling(node)}")
        return bool(outcome)

    def place(self, node, scope):
        """The container and the key of what an assignment changes."""
        match type(node).__name__:
            case "ID":
                return scope, node.name
            case "StructRef":
                return self.evaluate(node.name, scope), node.field.name
            case "UnaryOp" if node.op == "*":
                address = self.evaluate(node.expr, scope)
                return address.scope, address.name
        raise Untranslatable(f"an assignment to {spelling(node)}")

    def store(self, node, scope, x):
        container, key = self.place(node, scope)
        if isinstance(container[key], Term):
            x = self.double(x)
        elif not (isinstance(container[key], int | Integer) and isinstance(x, int | Integer)):
            raise Untranslatable(f"an assignment to {spelling(node)}")
        container[key] = x

    def evaluate(self, node, scope):
        """Gives the value of an expression, or carries out a statement."""
        if self.meanings and spelling(node) in self.meanings:
            return self.meanings[spelling(node)](scope)
        method = getattr(self, "on_" + type(node).__name__, None)
        if method is None:
            raise Untranslatable(spelling(node))
        return method(node, scope)

    def on_Compound(self, node, scope):
        for statement in node.block_items:
            self.evaluate(statement, scope)

    def on_DeclList(self, node, scope):
        for declaration in node.decls:
            self.evaluate(declaration, scope)

    def on_Typedef(self, node, scope):
        """A type that is declared in a function has no use outside `meanings`."""

    def on_Decl(self, node, scope):
        if type(node.type).__name__ == "Enum":
            scope.update((e.name, self.evaluate(e.value, scope)) for e in node.type.values.enumerators)
        elif node.storage:  # a static variable would keep its value from the last call
            raise Untranslatable(spelling(node))
        elif node.name in scope:
            raise Untranslatable(f"a second variable named {node.name}")
        elif node.init:
            scope[node.name] = self.convert(self.evaluate(node.init, scope), node.type)
        else:
            scope[node.name] = self.unset(node.type)

    def unset(self, declared):
        name = " ".join(declared.type.names)
        if name in ("double", "vdouble"):
            return UNSET
        return {field.name: self.unset(field.type) for field in self.source.structure(name)}

    def on_For(self, node, scope):
        self.evaluate(node.init, scope)
        while self.test(node.cond, scope):
            self.evaluate(node.stmt, scope)
            self.evaluate(node.next, scope)
        for declaration in node.init.decls:
            del scope[declaration.name]

    def on_If(self, node, scope):
        branch = node.iftrue if self.test(node.cond, scope) else node.iffalse
        if branch:
            self.evaluate(branch, scope)

    def on_Return(self, node, scope):
        raise Return(self.evaluate(node.expr, scope))

    def on_Assignment(self, node, scope):
        x = self.evaluate(node.rvalue, scope)
        if node.op != "=":
            x = self.arithmetic(node.op[:-1], self.evaluate(node.lvalue, scope), x)
        self.store(node.lvalue, scope, x)
        return self.evaluate(node.lvalue, scope)

    def on_Constant(self, node, scope):
        """Without a suffix, which would change the type."""
        if re.fullmatch(r"0|[1-9]\d*", node.value):
            return int(node.value)
        if re.fullmatch(r"0x[\da-f.]+p[+-]?\d+", node.value):
            return term(float.fromhex(node.value))
        if re.fullmatch(r"\d+(\.\d*|(\.\d*)?e[+-]?\d+)", node.value):
            return term(float(node.value))
        raise Untranslatable(node.value)

    def on_ID(self, node, scope):
        return scope[node.name] if node.name in scope else self.constant(node.name)

    def on_InitList(self, node, scope):
        return [self.evaluate(item, scope) for item in node.exprs]

    def on_ArrayRef(self, node, scope):
        array, index = self.evaluate(node.name, scope), self.evaluate(node.subscript, scope)
        if index not in range(len(array)):
            raise Untranslatable(f"{spelling(node)} is out of bounds")
        return array[index]

    def on_StructRef(self, node, scope):
        return self.evaluate(node.name, scope)[node.field.name]

    def on_CompoundLiteral(self, node, scope):
        return self.convert(self.evaluate(node.init, scope), node.type.type)

    def on_Cast(self, node, scope):
        if spelling(node.to_type) not in ("double", "int64_t"):
            raise Untranslatable(spelling(node))
        return self.convert(self.evaluate(node.expr, scope), node.to_type.type)

    def on_FuncCall(self, node, scope):
        arguments = [self.evaluate(x, scope) for x in node.args.exprs] if node.args else []
        return self.call(node.name.name, *arguments)

    def on_TernaryOp(self, node, scope):
        return self.evaluate(node.iftrue if self.test(node.cond, scope) else node.iffalse, scope)

    def on_BinaryOp(self, node, scope):
        if node.op == "&&":
            return self.test(node.left, scope) and self.test(node.right, scope)
        if node.op == "||":
            return self.test(node.left, scope) or self.test(node.right, scope)
        return self.arithmetic(node.op, self.evaluate(node.left, scope), self.evaluate(node.right, scope))

    def on_UnaryOp(self, node, scope):
        if node.op == "&":
            return Address(*self.place(node.expr, scope))
        x = self.evaluate(node.expr, scope)
        if node.op == "*":
            return x.scope[x.name]
        if node.op == "-":
            return -x
        if node.op in ("p++", "p--"):
            self.store(node.expr, scope, self.arithmetic(node.op[1], x, 1))
            return x
        raise Untranslatable(spelling(node))
