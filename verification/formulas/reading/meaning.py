"""From syntax to a sympy expression, by calling constructors: no text is ever evaluated as code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

import sympy
from flint import acb

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.formulas.parity import is_whole
from verification.formulas.reading import limits
from verification.formulas.reading.numerals import Numeral, rational
from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.syntax import Call, Dots, Name, Node, Number, Power, Product, Sum, show
from verification.formulas.reading.vocabulary import EXPONENTIALS, FUNCTIONS, Vocabulary

_WITH_ROOTS = ("asinh", "acosh")


@dataclass
class Meaning:
    """Evaluates syntax, and notes the decimals that are coefficients (one in an exponent is exact)."""

    vocabulary: Vocabulary
    stand_ins: Mapping[int, sympy.Expr] = field(default_factory=dict)  # for the numbers at these positions
    decimals: list[Number] = field(default_factory=list)
    has_dots: bool = False

    def of(self, node: Node) -> sympy.Expr:
        value = self._build(node)
        if not value.is_Symbol:
            limits.check_size(value, node.position)
        return value

    def _build(self, node: Node) -> sympy.Expr:
        match node:
            case Number():
                if node.digits.isdigit():
                    limits.check_literal(node.digits, node.position)
                    return sympy.Integer(int(node.digits))
                self.decimals.append(node)
                return self.stand_ins.get(node.position, rational(Numeral.of(node.digits).value))
            case Name():
                return self.vocabulary.value(node.name)
            case Dots():
                raise MisreadError("'...' may only end a sum, as in 1/r + ...", node.position)
            case Sum():
                terms = node.terms
                if len(terms) > 1 and isinstance(terms[-1][1], Dots):
                    self.has_dots, terms = True, terms[:-1]
                values = [self.of(term) if sign > 0 else -self.of(term) for sign, term in terms]
                limits.check_sum(values, node.position)
                return sympy.Add(*values)
            case Product():
                factors = [self._raised(item, sympy.Integer(power)) for power, item in node.factors]
                limits.check_size(sympy.Mul(*factors, evaluate=False), node.position)
                return sympy.Mul(*factors)
            case Power():
                return self._raised(node.base, self.exactly(node.exponent))
            case Call():
                return (
                    self._supplied(node) if node.function in self.vocabulary.functions else self._call(node)
                )

    def exactly(self, node: Node) -> sympy.Expr:
        """Evaluate an exponent, an index or a side of a condition, where a decimal is exact."""
        inner = Meaning(self.vocabulary)
        value = inner.of(node)
        for number in inner.decimals:
            if not Numeral.of(number.digits).is_plain:
                raise MisreadError(f"{number.digits} is not exact, as a number here must be", number.position)
        self.has_dots |= inner.has_dots
        return value

    def _raised(self, node: Node, exponent: sympy.Expr) -> sympy.Expr:
        base = self.of(node)
        if exponent == 1:
            return base
        limits.check_power(base, exponent, node.position)
        if not (exponent.is_Rational and exponent.p > 0) and _vanishes(base):
            raise MisreadError(f"division by zero: {show(node)} vanishes", node.position)
        if base == sympy.E:
            return sympy.exp(exponent, evaluate=bool(exponent.is_Rational))
        return sympy.Pow(base, exponent, evaluate=bool(exponent.is_Rational))

    def _call(self, node: Call) -> sympy.Expr:
        if node.function == "O":
            raise MisreadError("O(...) may only be added at the very end of the formula", node.position)
        function, count = FUNCTIONS[node.function]
        if count is None and len(node.arguments) < 2:
            raise MisreadError(f"{node.function} takes two or more arguments", node.position)
        if count is not None and len(node.arguments) != count:
            raise MisreadError(
                f"{node.function} takes {count} argument{'s' if count > 1 else ''}", node.position
            )
        if node.function == "sqrt":
            return self._raised(node.arguments[0], sympy.S.Half)
        arguments = [self.of(argument) for argument in node.arguments]
        if node.function in EXPONENTIALS:
            what = "the argument of Gamma" if node.function == "Gamma" else "the exponent"
            limits.check_exponent(arguments[0], node.position, what)
        if node.function in _WITH_ROOTS:
            limits.check_power(arguments[0], sympy.S.Half, node.position)
        if fault := _outside_the_domain(node.function, arguments):
            raise MisreadError(f"the argument of {show(node)} is not {fault}", node.position)
        # On anything but a small number, sympy's own rewriting may take unbounded time.
        simple = all(argument.as_coeff_Mul()[1] in (1, sympy.pi) for argument in arguments)
        return _finite(function(*arguments, evaluate=simple), node)

    def _supplied(self, node: Call) -> sympy.Expr:
        arguments = [self.exactly(argument) for argument in node.arguments]
        try:
            value = self.vocabulary.functions[node.function](*arguments)
        except TypeError:
            raise MisreadError(
                f"{show(node)} has the wrong number or kind of arguments", node.position
            ) from None
        except ValueError as error:
            raise MisreadError(f"{show(node)}: {error}", node.position) from None
        return _finite(sympy.sympify(value, strict=True), node)


def _outside_the_domain(function: str, arguments: list[sympy.Expr]) -> str | None:
    """If the arguments are clearly outside the function's domain, describe that domain, as "positive".

    Otherwise return None.
    """
    x = arguments[0]
    match function:
        case "log" if _vanishes(x) or _is_negative_number(x):
            return "positive"
        case "asin" | "acos" | "atanh" if _is_negative_number(1 - x**2):
            return "between -1 and 1"
        case "atanh" if _vanishes(1 - x**2):
            return "between -1 and 1"
        case "acosh" if _is_negative_number(x - 1):
            return "at least 1"
        case "Gamma" if _vanishes(x) or (_is_negative_number(x) and _vanishes(sympy.sin(sympy.pi * x))):
            return "away from the poles 0, -1, -2, ..."
        case "min" | "max" if any(map(may_be_complex, arguments)):
            return "real"
        case "mod" if arguments[1] != 2 or not is_whole(x, x.free_symbols):
            return "a whole number modulo 2; for other remainders, write sites such as 3*n+1"
    return None


def may_be_complex(value: sympy.Expr) -> bool:
    if isinstance(value, sympy.Abs | sympy.re | sympy.im | sympy.arg):
        return False
    return value == sympy.I or any(map(may_be_complex, value.args))


def _finite(value: sympy.Expr, node: Call) -> sympy.Expr:
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise MisreadError(f"{show(node)} is undefined", node.position)
    return value


@lru_cache(maxsize=1024)
def _vanishes(value: sympy.Expr) -> bool:
    """Tell whether the expression is zero in disguise, by evaluating it at a few points.

    This must be asked before dividing by it: sympy would simplify x/x to 1 and 0/x to 0 without a word.
    """
    if value.is_Atom:
        return value == 0
    symbols = sorted(value.free_symbols, key=str)
    sizes = [Fraction(1009 + 97 * index**3, 101 + index) for index in range(len(symbols))]
    points = [dict(zip(symbols, values, strict=True)) for values in (sizes, [1 / size for size in sizes])]
    if any(part.args[0].is_Symbol for part in value.atoms(sympy.conjugate, sympy.im)):
        points.append(
            {s: acb(2 + index, 3 + index**2) for index, s in enumerate(symbols)}
        )  # z - conjugate(z)
    try:
        return all(
            enclose(value, point, bits).contains(0)
            for bits in (64, 4 * limits.MAX_DIGITS)
            for point in points
        )
    except UndecidedError:
        return False


def _is_negative_number(value: sympy.Expr) -> bool:
    try:
        ball = enclose(value, {}, 64)
    except UndecidedError:
        return False
    return bool(ball.imag.is_zero() and ball.real < 0)
