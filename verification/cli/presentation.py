"""A conformal correlator with the lattice's inputs filled in, as text, LaTeX or JSON fields."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

import lcft
from lattice.domains.table import parse_geometry
from lattice.numbers.symbols import sympifiable
from lcft.constants import MEANINGS
from verification.quantities.inputs import Input, assumptions_behind, filled, inputs

#: The imaginary unit is upright, since a coordinate may be named i.
_LATEX_STYLE = {"imaginary_unit": "ri"}
_TEX = {
    "⟨": r"\langle ",
    "⟩": r"\rangle",
    "_open": r"_{\rm op}",
    "_closed": r"_{\rm cl}",
    "_mixed": r"_{\rm mixed}",
    "θ∂θ̃": r"\theta\partial\tilde\theta",
    "μ": r"\mu",
    "√": r"\surd ",
    "ρ̄": r"\bar\rho",
    "ρ": r"\rho",
    "φ": r"\phi",
    "ψ": r"\psi",
    "χ": r"\chi",
    "ξ": r"\xi",
    "T̄": r"\bar T",
    "ω": r"\omega",
    "σ": r"\sigma",
    "∞": r"\infty",
    "↔": r"\leftrightarrow",
    "L_{-2} 𝟙": r"L_{-2} 1",
}


@dataclass(frozen=True)
class Presentation:
    correlator: lcft.Correlator
    expression: sympy.Expr
    inputs: list[Input]
    geometry: str

    @staticmethod
    def of(correlator: lcft.Correlator, geometry: str) -> "Presentation":
        expression = filled(correlator.expression, geometry, correlator)
        given = inputs(correlator.constants, geometry, correlator.specimens)
        return Presentation(correlator, expression, given, geometry)

    @property
    def free(self) -> dict[str, str]:
        """The constants that neither the theory nor the lattice fixes."""
        given = {one.name for one in self.inputs}
        return {name: meaning for name, meaning in self.correlator.constants.items() if name not in given}

    @property
    def remarks(self) -> list[str]:
        """How the sites were read, and what the lattice assumes in giving its inputs."""
        behind = assumptions_behind(self.correlator.constants, self.geometry)
        return [*self.correlator.remarks, *behind.values()]

    def fields(self, latex: bool) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "expression": sympifiable(self.expression),
            "inputs": {one.name: str(one.value) for one in self.inputs},
            "sources": {one.name: one.source for one in self.inputs},
            "free": list(self.free),
            "assumptions": list(self.correlator.assumptions),
            "remarks": self.remarks,
        }
        if errors := {one.name: one.error for one in self.inputs if one.error is not None}:
            fields["errors"] = {name: f"{error:.1e}" for name, error in errors.items()}
        if latex:
            fields["latex"] = _latex(self.expression)
        if self.correlator.steps:
            fields["steps"] = [
                {"correlator": step.correlator, "text": step.text, "equation": _plain(step.equation)}
                for step in self.correlator.steps
            ]
        return fields

    def text(self) -> str:
        lines = []
        for name, steps in groupby(self.correlator.steps, key=lambda step: step.correlator):
            lines.append(name)
            for step in steps:
                lines.append(
                    f"  {step.text}" + ("" if step.equation is None else f":  {_plain(step.equation)}")
                )
        sources = [
            f"input from {one.source}:  {one.name} = {one.value}"
            + ("" if one.error is None else f" ± {one.error:.0e}")
            for one in self.inputs
        ]
        if lines:
            lines.append(f"  in the theory's constants:  σ = {self.correlator.expression}")
            lines += [*(f"  {source}" for source in sources), ""]
        lines.append(str(self.expression))
        if not self.correlator.steps and not parse_geometry(self.geometry).lattice.is_default:
            lines += sources
        lines += [f"where {name} is free: it is {meaning}" for name, meaning in self.free.items()]
        return "\n".join([*lines, *(f"note: {remark}" for remark in self.remarks)])

    def latex(self) -> str:
        if not self.correlator.steps:
            return _latex(self.expression)
        printer = _Latex(_LATEX_STYLE)
        rows = [
            rf"&\text{{{_tex_prose(step.text)}}}"
            + ("" if step.equation is None else rf":\quad {printer.doprint(step.equation)}")
            for step in self.correlator.steps
        ]
        rows += [
            rf"&\text{{input}}:\quad {printer.doprint(sympy.Symbol(one.name))} = {_latex(one.value)}"
            for one in self.inputs
        ]
        rows.append(rf"&\sigma = {_latex(self.expression)}")
        return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


class _Plain(StrPrinter):
    def _print_Equality(self, equation: sympy.Eq) -> str:
        return f"{self._print(equation.lhs)} = {self._print(equation.rhs)}"

    def _print_Derivative(self, derivative: sympy.Derivative) -> str:
        orders = (f"∂_{x}" + (f"^{n}" if n > 1 else "") for x, n in derivative.variable_count)
        return f"{' '.join(orders)} {self._print(derivative.expr)}"


class _Latex(LatexPrinter):
    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        name = symbol.name
        if name[0] in "⟨σ":
            for letter, command in _TEX.items():
                name = name.replace(letter, command)
            return str(name)
        if name[:2] in ("zb", "xb"):
            return rf"\bar {super()._print_Symbol(sympy.Symbol(name[0] + name[2:]))}"
        return str(super()._print_Symbol(symbol))


def _latex(expression: sympy.Expr) -> str:
    return str(sympy.latex(expression, **_LATEX_STYLE))


def _plain(equation: sympy.Eq | None) -> str | None:
    return None if equation is None else _Plain().doprint(equation)


def _tex_prose(text: str) -> str:
    for name in MEANINGS:
        text = text.replace(name, name.replace("_", r"\_"))
    for letter, command in _TEX.items():
        if not letter.startswith("_"):
            text = text.replace(letter, f"${command}$")
    return text
