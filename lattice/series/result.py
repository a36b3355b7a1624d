"""An asymptotic series as users see it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import mpmath
import sympy

from lattice.numbers.symbols import sympifiable
from lattice.series.factored import PI
from sandpile_lcft.errors import InputError
from sandpile_lcft.given_numbers import exact_number
from sandpile_lcft.linear import as_sympy, parse_coordinate
from sandpile_lcft.sympy_internals import evaluable, plain_text

#: The summands of each degree −n that has any.
Summands = dict[int, list[Any]]


@dataclass(frozen=True, repr=False)
class Series:
    """A series through total degree −``order``, as all its symbols grow together.

    ``assumptions`` are the relations between the symbols that it needs, such as ``"y2 > x"``.
    ``remarks`` say in words what else it rests on, if anything.
    ``str`` lays it out by degree and by power of the logarithm.
    """

    order: int
    assumptions: tuple[str, ...]
    _summands: Summands
    _shown: Summands
    _legend: dict[Any, Any] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()

    @cached_property
    def terms(self) -> dict[int, Any]:
        """The part of each degree −n, logarithms included, in the symbols that were typed."""
        exact = {PI: sympy.pi}
        return {n: sympy.Add(*self._summands.get(n, ())).xreplace(exact) for n in range(self.order + 1)}

    @property
    def text(self) -> str:
        """The whole series as one line that ``sympy.sympify`` reads."""
        summands = (sympifiable(summand) for part in self._summands.values() for summand in part)
        return " + ".join(summands).replace("+ -", "- ") or "0"

    def to_sympy(self) -> Any:
        return sympy.Add(*self.terms.values())

    def to_mpmath(self, **values: Any) -> Any:
        """Return the sum at mpmath's working precision, given a number for each symbol.

        A float stands for its exact binary value, as in mpmath.
        """
        series = self.to_sympy()
        if missing := sorted(symbol.name for symbol in series.free_symbols if symbol.name not in values):
            raise InputError(f"a value is needed for {', '.join(missing)}")
        numbers = {symbol: exact_number(symbol.name, values[symbol.name]) for symbol in series.free_symbols}
        total = evaluable(series.xreplace(numbers)).evalf(mpmath.mp.dps + 5)
        if not total.is_finite:
            raise InputError("the series is singular at these values")
        return +mpmath.mpmathify(total)

    def latex(self) -> str:
        """Return the series as it is shown, one line for each degree."""
        lines = [" + ".join(map(sympy.latex, part)).replace("+ -", "-") for part in self._shown.values()]
        body = " \\\\\n&+ ".join([*(lines or ["0"]), r"\ldots"]).replace("&+ -", "&-")
        legend = [f"{sympy.latex(name)} = {sympy.latex(value)}" for name, value in self._legend.items()]
        notes = " \\\\\n&\\text{where } " + ",\\ ".join(legend) if legend else ""
        if self.assumptions:
            notes += " \\\\\n&\\text{assuming } " + ",\\ ".join(
                sympy.latex(_relation(a)) for a in self.assumptions
            )
        notes += "".join(f" \\\\\n&\\text{{note: {remark}}}" for remark in self.remarks)
        return f"\\begin{{aligned}}\n&{body}{notes}\n\\end{{aligned}}"

    def __str__(self) -> str:
        lines = []
        for n, part in self._shown.items():
            lines.append(f"degree {-n}:")
            texts = map(plain_text, part)
            lines += [f"  - {text[1:]}" if text[0] == "-" else f"  + {text}" for text in texts]
        lines = lines or [f"0 through degree {-self.order}"]
        if self._legend:
            lines.append("where " + ", ".join(f"{name} = {value}" for name, value in self._legend.items()))
        if self.assumptions:
            lines.append("assuming " + ", ".join(self.assumptions))
        return "\n".join([*lines, *(f"note: {remark}" for remark in self.remarks)])

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


def _relation(assumption: str) -> Any:
    left, sign, right = assumption.partition(" > " if " > " in assumption else " != ")
    return sympy.Rel(*(as_sympy(parse_coordinate(side, assumption)) for side in (left, right)), sign.strip())
