"""All that reaches into the private parts of sympy. Its tests say when a new version breaks it.

- Expressions built as they stand: sympy's arithmetic can take longer than deriving the value.
- Pickles that keep an expression as it stands: sympy's own evaluate it again, slowly, and may change it.
- Text that is written several times as fast: results repeat a few factors very often.
- Functions of our own that have the numerical values of one of sympy's.
- Sums of huge terms that nearly cancel. An exact value at distance r has terms of about 1.5 r digits.
  sympy's ``evalf`` gives up after 100 digits have cancelled, and ``float`` and comparisons go on with noise.
"""

import copyreg
import io
import pickle
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

import sympy
from mpmath.libmp import prec_to_dps
from sympy.core.evalf import DEFAULT_MAXPREC, evalf, evalf_add, evalf_table
from sympy.core.exprtools import decompose_power
from sympy.printing.str import StrPrinter

#: Integers of up to this many bits are within the reach of sympy's own ``evalf``.
HARMLESS_BITS = 64
#: What `Basic.__new__` sets by itself.
_BUILT = ("_args", "_mhash", "_assumptions")


def as_it_stands(kind: Any, parts: Sequence[Any]) -> Any:
    """Return the `Add` or `Mul` of parts that commute and are in sympy's order, with nothing to combine."""
    return kind._from_args(parts, is_commutative=True)


def packed(value: Any) -> bytes:
    """Return a pickle for another process of this version. It is no stored format."""
    file = io.BytesIO()
    _Pickler(file, pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()


unpacked = pickle.loads


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if not isinstance(value, sympy.Basic) or not getattr(value, "_args", ()) or value.is_Atom:
            return NotImplemented
        kind: Any = type(value)
        state = {name: getattr(value, name) for name in _slots(kind) if hasattr(value, name)}
        return _rebuilt, (kind, value._args, state | getattr(value, "__dict__", {}))


@cache
def _slots(kind: type) -> list[str]:
    return [name for name in copyreg._slotnames(kind) if name not in _BUILT]  # type: ignore[attr-defined]


def _rebuilt(kind: type, arguments: tuple[sympy.Basic, ...], state: dict[str, Any]) -> sympy.Basic:
    value = sympy.Basic.__new__(kind, *arguments)
    for name, part in state.items():
        setattr(value, name, part)
    return value


def plain_text(expression: Any) -> str:
    """Return ``str(expression)``."""
    return QuickPrinter().doprint(expression)


class QuickPrinter(StrPrinter):
    """It keeps the text of factors, and the numbers by which it orders a sum."""

    def parenthesize(self, factor: Any, level: int, strict: bool = False) -> str:
        kind: Any = type(self)
        return _factor_text(kind, factor, level, strict)

    def _as_ordered_terms(self, total: Any, order: Any = None) -> list[Any]:
        terms = total.args
        has_rule = len(terms) == 2 and any(term.is_Number or term.is_NumberSymbol for term in terms)
        if order or has_rule or not total.is_commutative or any(term.is_Order for term in terms):
            return super()._as_ordered_terms(total, order)
        split = {term: _split(term) for term in terms}
        bases = sorted({base for _, powers in split.values() for base in powers}, key=_sort_key)

        def place(term: Any) -> tuple[Any, ...]:
            number, powers = split[term]
            return [-powers.get(base, 0) for base in bases], bool(number.imag), number.imag, number.real

        return sorted(terms, key=place)


@lru_cache(maxsize=4096, typed=True)
def _factor_text(kind: type[QuickPrinter], factor: Any, level: int, strict: bool) -> str:
    printer = kind()
    printer._print_level = 1  # as within `doprint`, which decides how a float is written
    return StrPrinter.parenthesize(printer, factor, level, strict)


def _split(term: Any) -> tuple[complex, dict[Any, int]]:
    """Return a term's numerical factor, and the power of each other base."""
    number, powers = complex(1), {}
    for factor in sympy.Mul.make_args(term):
        try:
            if factor.is_number:
                number *= _complex(factor)
                continue
        except (TypeError, ValueError):  # a number with no value
            pass
        base, powers[base] = decompose_power(factor)
    return number, powers


_complex = lru_cache(maxsize=4096)(complex)
_sort_key: Any = lru_cache(maxsize=4096)(sympy.default_sort_key)


class ValuedLike(sympy.Function):
    """A function whose numerical values are those of sympy's function `original`."""

    original: Any

    def _eval_evalf(self, bits: int) -> Any:
        return self.original(*self.args, evaluate=False)._eval_evalf(bits)


def evaluable(expression: Any) -> Any:
    """Return an equal expression for which ``float``, ``evalf`` and comparisons outlast any cancellation.

    >>> nearly_pi = sympy.Rational(str(sympy.pi.evalf(201)))
    >>> evaluable(nearly_pi - sympy.pi).evalf(4)
    -4.429e-201
    """
    if max(_sizes(expression), default=0) <= HARMLESS_BITS:
        return expression
    if expression.is_Add:
        return _kept(expression)
    parts = tuple(map(evaluable, expression.args))
    if all(new is old for new, old in zip(parts, expression.args, strict=True)):
        return expression
    # Not by the constructor, whose cache may answer with the equal expression that was given.
    return sympy.Mul._from_args(parts) if expression.is_Mul else expression.func(*parts, evaluate=False)


def _without_floats(expression: Any) -> Any:
    """Return the expression with each float as the fraction that it is."""
    return expression.xreplace({part: sympy.Rational(part) for part in expression.atoms(sympy.Float)})


def _sizes(expression: Any) -> list[int]:
    if expression.is_Rational:
        return [max(abs(expression.p), expression.q).bit_length()]
    return [size for part in expression.args for size in _sizes(part)]


def _kept(result: Any) -> Any:
    return CancellingSum._from_args(result.args) if type(result) is sympy.Add else result


def _keeping(operation: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap an arithmetic operation so that a sum which absorbs a ``CancellingSum`` becomes one too."""

    def kept(self: Any, other: Any) -> Any:
        try:
            other = sympy.sympify(other, strict=True)
        except sympy.SympifyError:
            return NotImplemented
        if not isinstance(other, sympy.Expr) or not (floats := other.atoms(sympy.Float)):
            return _kept(operation(self, other))
        # A float would round each term that it meets, so the rounding comes last.
        return _kept(operation(self, _without_floats(other))).evalf(prec_to_dps(max(f._prec for f in floats)))

    return kept


class CancellingSum(sympy.Add):
    """Equal to the plain sum of its terms, and printed as that. Arithmetic on it gives another."""

    __slots__ = ()
    _op_priority = sympy.Add._op_priority + 0.0001

    __add__, __radd__ = _keeping(sympy.Add.__add__), _keeping(sympy.Add.__radd__)
    __sub__, __rsub__ = _keeping(sympy.Add.__sub__), _keeping(sympy.Add.__rsub__)
    __mul__, __rmul__ = _keeping(sympy.Add.__mul__), _keeping(sympy.Add.__rmul__)
    __truediv__ = _keeping(sympy.Add.__truediv__)

    def __neg__(self) -> Any:
        return self * -1

    def __eq__(self, other: object) -> Any:
        return self.args == other.args if isinstance(other, sympy.Add) else super().__eq__(other)

    __hash__ = sympy.Add.__hash__

    def _eval_evalf(self, bits: int) -> Any:
        """This is how sympy evaluates the parts of an expression that has symbols."""
        numbers, others = sympy.sift(self.args, lambda term: term.is_number, binary=True)
        number = self._from_args(numbers)
        try:
            evalf(number, bits, {})
        except NotImplementedError:  # `number.evalf` would come back here
            return super()._eval_evalf(bits)
        return sympy.Add(number.evalf(prec_to_dps(bits)), *(term._evalf(bits) for term in others))

    def _eval_simplify(self, **options: Any) -> Any:
        return evaluable(sympy.simplify(sympy.Add(*self.args), **options))


# sympy hashes, sorts and prints by the name of the class; pickle goes by its qualified name.
CancellingSum.__name__ = "Add"


def _evalf(total: CancellingSum, bits: int, options: dict[str, Any]) -> Any:
    """Sum as sympy does, but go on until more bits have cancelled than all the integers hold."""
    allowed = options.get("maxprec", DEFAULT_MAXPREC) + 4 * sum(_sizes(total))
    return evalf_add(total, bits, options | {"maxprec": allowed})


evalf_table[CancellingSum] = _evalf
