"""A paper's own notation, in place of the names that its claims are written with."""

import re
from collections.abc import Mapping
from functools import lru_cache

from verification.claims.claim import Statement
from verification.papers.commentary import Commentary
from verification.report.formats.latex import name_in_latex

_ARGUMENT_ENDS = re.compile(r"\\left\(|\\right\)|(?<!\\), ")


class Notation:
    r"""Rewrites the LaTeX of a formula. In the entry of a function, #1 is its first argument.

    #* is the arguments after the last one that is numbered, and #| the same with bars between them.
    #- stands for nothing: it drops the arguments.

    >>> print(Notation({"trees": "X_{#2}"}).applied(r"2 \, \mathrm{trees}\left(g, k + m\right)"))
    2 \, {X_{k + m}}
    >>> print(Notation({"groves": "Z_{#1}[#|]"}).applied(r"\mathrm{groves}\left(g, 12, 34\right)"))
    {Z_{g}[12|34]}
    """

    def __init__(self, entries: Mapping[str, str]) -> None:
        self._entries = {name_in_latex(name): latex for name, latex in entries.items()}
        self._names = re.compile("|".join(map(re.escape, self._entries)) or "(?!)")

    @staticmethod
    def of(commentary: Commentary | None, statement: Statement | None = None) -> "Notation":
        """Return the paper's notation. In a statement that has no angle, phi is the field φ."""
        if commentary is None:
            return _compiled(())
        entries = tuple(commentary.notation.items())
        is_field = statement is not None and not _has_angle(statement)
        return _compiled((*entries, ("phi", r"\phi")) if is_field else entries)

    def __contains__(self, name: str) -> bool:
        return name_in_latex(name) in self._entries

    def applied(self, latex: str) -> str:
        if (found := self._names.search(latex)) is None:
            return latex
        entry, rest = self._entries[found[0]], latex[found.end() :]
        if "#" in entry:
            arguments, rest = _arguments(rest)
            if len(arguments) < (last := max(map(int, re.findall(r"#(\d)", entry)), default=0)):
                return latex
            arguments = [*map(self.applied, arguments)]
            parts = {str(number): argument for number, argument in enumerate(arguments, start=1)}
            parts |= {"*": ", ".join(arguments[last:]), "|": "|".join(arguments[last:]), "-": ""}
            entry = re.sub(r"#([\d*|-])", lambda mark: parts[mark[1]], entry)
        return f"{latex[: found.start()]}{{{entry}}}{self.applied(rest)}"


def _has_angle(statement: Statement) -> bool:
    definition = statement.definitions.get("phi")
    return statement.order is not None if definition is None else "@" not in definition


@lru_cache(maxsize=4)
def _compiled(entries: tuple[tuple[str, str], ...]) -> Notation:
    return Notation(dict(entries))


def _arguments(latex: str) -> tuple[list[str], str]:
    """Return the arguments in the brackets at the start, and what follows them."""
    arguments, depth, start = [], 0, len(r"\left(")
    for end in _ARGUMENT_ENDS.finditer(latex if latex.startswith(r"\left(") else ""):
        depth += {r"\left(": 1, r"\right)": -1}.get(end[0], 0)
        if depth == 0 or (depth == 1 and end[0] == ", "):
            arguments.append(latex[start : end.start()])
            start = end.end()
        if depth == 0:
            return arguments, latex[start:]
    return [], latex
