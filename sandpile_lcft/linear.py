"""Coordinates that are linear in symbols, such as ``2*r + 1``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Union

from sandpile_lcft.errors import InputError

Coordinate = Union[int, "Linear"]

MAX_COORDINATE_DIGITS = 18

_TERM = re.compile(r"\s*([+-]?)\s*([0-9]+)?(?:\s*(\*?)\s*([A-Za-z][A-Za-z0-9_]*)(?:\s*\*\s*([0-9]+))?)?\s*")


@dataclass(frozen=True)
class Linear:
    """An integer combination of at least one symbol, plus an integer.

    Arithmetic gives a plain ``int`` as soon as the symbols cancel, so that the offset between two
    sites is made of integers exactly when they stay close to each other.

    >>> r = Linear.symbol("r")
    >>> str(2 * r + 1), (r + 3) - r
    ('2*r + 1', 3)
    """

    slopes: tuple[tuple[str, int], ...]
    constant: int = 0

    @staticmethod
    def symbol(name: str) -> "Linear":
        return Linear(((name, 1),))

    @property
    def symbols(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.slopes)

    def at(self, values: Mapping[str, int]) -> int:
        total = self.constant
        for name, slope in self.slopes:
            total += slope * values[name]
        return total

    def to_sympy(self) -> Any:
        import sympy

        return self.constant + sum(slope * sympy.Symbol(name) for name, slope in self.slopes)

    def __add__(self, other: Coordinate) -> Coordinate:
        if isinstance(other, int):
            return Linear(self.slopes, self.constant + other)
        slopes = dict(self.slopes)
        for name, slope in other.slopes:
            slopes[name] = slopes.get(name, 0) + slope
        kept = tuple(sorted(item for item in slopes.items() if item[1]))
        constant = self.constant + other.constant
        return Linear(kept, constant) if kept else constant

    def __mul__(self, factor: int) -> Coordinate:
        slopes = tuple((name, slope * factor) for name, slope in self.slopes)
        return Linear(slopes, self.constant * factor) if factor else 0

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Coordinate:
        return self * -1

    def __sub__(self, other: Coordinate) -> Coordinate:
        return self + -other

    def __rsub__(self, other: int) -> Coordinate:
        return -self + other

    def __str__(self) -> str:
        terms = [{1: "", -1: "-"}.get(slope, f"{slope}*") + name for name, slope in self.slopes]
        if self.constant:
            terms.append(str(self.constant))
        return " + ".join(terms).replace("+ -", "- ")


def as_sympy(coordinate: Coordinate) -> Any:
    import sympy

    return coordinate.to_sympy() if isinstance(coordinate, Linear) else sympy.Integer(coordinate)


def as_coordinate(expression: Any) -> Coordinate:
    """Return the coordinate that a sympy expression stands for."""
    import sympy

    total: Coordinate = 0
    for part, slope in sympy.expand(expression).as_coefficients_dict().items():
        if not slope.is_Integer or not (part == 1 or part.is_Symbol):
            raise InputError(f"the coordinate {expression} is not an integer combination of symbols")
        total += int(slope) if part == 1 else Linear.symbol(part.name) * int(slope)
    return total


def largest_number(coordinate: Coordinate) -> int:
    """Return the size of the largest integer that the coordinate is written with."""
    return max(map(abs, (constant_part(coordinate), *slopes_of(coordinate).values())))


def constant_part(coordinate: Coordinate) -> int:
    return coordinate.constant if isinstance(coordinate, Linear) else coordinate


def slopes_of(coordinate: Coordinate) -> dict[str, int]:
    return dict(coordinate.slopes) if isinstance(coordinate, Linear) else {}


def can_be_positive(coordinate: Coordinate) -> bool:
    """Tell whether the coordinate is positive for some large positive values of its symbols."""
    if isinstance(coordinate, Linear):
        return any(slope > 0 for _, slope in coordinate.slopes)
    return coordinate > 0


def too_many_digits(typed: str) -> InputError:
    return InputError(f"a coordinate of {typed!r} is past the limit of {MAX_COORDINATE_DIGITS} digits")


def parse_coordinate(text: str, typed: str, kind: str = "site") -> Coordinate:
    """Read a coordinate. A refusal names `typed`, the site or geometry in which it stands."""
    total: Coordinate = 0
    position = 0
    while position < len(text) or not position:
        term = _TERM.match(text, position)
        assert term is not None  # every part of the pattern is optional
        sign, number, star, symbol, factor = term.groups()
        if not (number or symbol) or (position and not sign) or (star and not number):
            raise InputError(
                f"malformed {kind} {typed!r}: the coordinate {text.strip()[:30]!r} is neither an integer "
                "nor an integer combination of symbols such as 2*r+1"
            )
        if max(len(number or ""), len(factor or "")) > MAX_COORDINATE_DIGITS:
            raise too_many_digits(typed)
        size = int(sign + (number or "1")) * int(factor or 1)
        total += Linear.symbol(symbol) * size if symbol else size
        position = term.end()
    return total
