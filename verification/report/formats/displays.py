"""Displayed formulas for LaTeX and Markdown: lines of parts, with a box around those that are marked."""

from collections.abc import Mapping, Sequence

from verification.claims.claim import Statement
from verification.report.formats.latex import marked_pieces, pieces

#: Each part in LaTeX, and whether it is marked.
Line = list[tuple[str, bool]]

#: The characters of LaTeX on one line.
_WIDTH = 230


def texts_of(statement: Statement, unlike: Statement | None = None) -> dict[str, str]:
    """Return the formula, under the name "", and the definitions; but none that `unlike` shares."""
    shared = texts_of(unlike) if unlike else {}
    texts = {"": statement.formula, **statement.definitions}
    return {name: text for name, text in texts.items() if shared.get(name) != text}


def lines_of(texts: Mapping[str, str], others: Mapping[str, str] | None = None) -> list[Line]:
    """Break the formulas that can be typeset. What the other formula of the same name lacks is marked."""
    lines: list[Line] = []
    for name, text in texts.items():
        if not pieces(text):
            continue
        lines.append([("".join(pieces(name)) + " =", False)] if name else [])
        for piece, is_marked in marked_pieces(text, others.get(name) if others else None):
            if lines[-1] and sum(len(part) for part, _ in lines[-1]) + len(piece) > _WIDTH:
                lines.append([(r"\quad", False)])
            lines[-1].append((piece, is_marked))
    return lines


def aligned(lines: Sequence[Line], indent: str = "") -> str:
    r"""Return one display, with `indent` before each line but the first.

    >>> print(aligned([[("a", False), ("+ b", True)]]))
    a \,\boxed{+ b}\,
    """
    rows = [
        " ".join(rf"\,\boxed{{{part}}}\," if is_marked else part for part, is_marked in line)
        for line in lines
    ]
    if len(rows) <= 1:
        return "".join(rows)
    return "\\begin{aligned}\n& " + f" \\\\\n& {indent}".join(rows) + "\n\\end{aligned}"
