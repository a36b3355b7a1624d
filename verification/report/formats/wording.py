"""What the judge says in the language of claim files, reworded as prose in a paper's notation."""

import re
from functools import partial

from lattice.domains.table import FAMILIES, NAMED_GEOMETRIES, parse_geometry
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import BY_COORDINATES, Naming
from sandpile_lcft.sites import CONJUGATE, SINK, Label, Site, TreeLabel, read_sites
from sandpile_lcft.unit_cell import SHIPPED
from verification.claims.claim import Statement
from verification.report.formats import outline
from verification.report.formats.latex import GREEK, name_in_latex, pieces
from verification.report.formats.notation import Notation
from verification.report.formats.prose import spans

_SITES = r"\w+@[-+*\w,:]*\w(?: \w+@[-+*\w,:]*\w)*"
_GEOMETRY = "|".join(
    [*sorted(NAMED_GEOMETRIES, key=len, reverse=True), *SHIPPED, *(family.pattern for family in FAMILIES)]
)
_AT_SITES = re.compile(
    rf"(probability|correlator|cumulant|cft|dissipative|green)\(({_SITES})(?:; ({_GEOMETRY}))?\)"
)
_MOMENTS = {"probability": r"\mathbb{P}", "correlator": r"\sigma", "cumulant": r"\mathrm{cum}"}
_OBJECT = re.compile(r"theory\((.*)\)")
_FIELDS = re.compile(r"\b(?:T|psi|phi|rho|rhobar|omega)(?: (?:psi|phi|rho|rhobar|omega)\b)+")
_CODE = re.compile(
    rf"(?P<probability>the probability of )?(?P<sites>{_SITES})(?P<at> at \w = \d+)?"
    rf" on (?:the )?(?P<geometry>{_GEOMETRY})"
    r"|(?P<power>(?:log\(\w\)/)?\b[a-z]\^-?\d+)"
    r"|(?<![\w-])(?P<name>[A-Za-z]\w*)(?:@(?P<place>\w+)|(?P<arguments>\([^()]*\)))?(?![\w-])"
)
_SHARED_GEOMETRY = re.compile(rf"({_SITES})(?= and of {_SITES}( on (?:{_GEOMETRY})))")
_SYMBOL = re.compile(rf"({GREEK.pattern})(bar)?\d*|[a-z](bar\d*|\d+)")


def quantity(text: str, notation: Notation) -> str | None:
    r"""Return a quantity at sites, or an object of the theory, as prose; or None if it is neither.

    >>> print(quantity("correlator(2@0,y; uhp-open)", Notation({})))
    $\sigma_{2}^{\mathrm{op}}(0, y)$
    """
    if found := _AT_SITES.fullmatch(text):
        return f"${_at_sites(found[1], found[2], found[3] or 'plane')}$"
    if found := _OBJECT.fullmatch(text):
        label = _FIELDS.sub(lambda run: f"${_correlator([*map(_field, run[0].split())])}$", found[1])
        return f"In the conformal theory: {reworded(label, notation)}"
    return None


def reach(statement: Statement, notation: Notation) -> str:
    """Say where a claim holds. A formal expression of the theory has no region, so name its symbols."""
    bounds = statement.region.split(", ")
    if _OBJECT.fullmatch(statement.quantity) and all(bound.endswith(" > 0") for bound in bounds):
        symbols = (notation.applied(name_in_latex(bound.removesuffix(" > 0"))) for bound in bounds)
        return "as an expression in " + ", ".join(f"${symbol}$" for symbol in symbols)
    return reworded(outline.reach(statement), notation)


def reworded(sentence: str, notation: Notation) -> str:
    r"""Typeset the sites, powers and names in a sentence. Its math, between dollars, stays.

    >>> print(reworded("the r^-4 term at x1 = 2", Notation({})))
    the $r^{- 4}$ term at $x_{1}$ = 2
    """
    sentence = _SHARED_GEOMETRY.sub(r"\1\2", sentence)
    return "".join(
        f"${part}$" if is_math else _CODE.sub(lambda code: _typeset(code, notation), part)
        for part, is_math in spans(sentence)
    )


def _typeset(code: re.Match[str], notation: Notation) -> str:
    if code["sites"]:
        kind = "probability" if code["probability"] else "correlator"
        return f"${_at_sites(kind, code['sites'], code['geometry'])}${code['at'] or ''}"
    if (name := code["name"]) and not _SYMBOL.fullmatch(name):
        may_be_a_word = name.isalpha() and not code["arguments"]
        if may_be_a_word or name not in notation:
            return code[0]
    latex = _latex(f"{code['name']}({code['place']})" if code["place"] else code[0])
    return f"${notation.applied(latex)}$" if latex else code[0]


def _at_sites(kind: str, typed: str, geometry: str) -> str:
    tag, naming = _marks(geometry)
    sites, point, placed = read_sites(typed, naming=naming), partial(_point, naming), partial(_placed, naming)
    above, below = (f"^{{{tag}}}", f"_{{{tag}}}") if tag else ("", "")
    own, sinks = ([one for one in sites if (one[0] == SINK) == is_sink] for is_sink in (False, True))
    given = r" \mid \omega \text{ at } " + r";\, ".join(point(site) for _, site in sinks) if sinks else ""
    if kind == "green":
        return f"G{above}(" + r";\, ".join(point(site) for _, site in own) + f"{given})"
    if kind in _MOMENTS:
        letter, on_tree = _MOMENTS[kind], [label for label, _ in own if isinstance(label, TreeLabel)]
        if not on_tree:
            heights, points = ",".join(str(h) for h, _ in own), r";\, ".join(point(site) for _, site in own)
            return f"{letter}_{{{heights}}}{above}({points}{given})"
        is_a_mean = kind == "probability" and not all(label.is_event for label in on_tree)
        letter, factors = r"\mathbb{E}" if is_a_mean else letter, r";\, ".join(placed(*one) for one in own)
        return f"{letter}{above}[{factors}{given}]"
    fields = [placed(*one) for one in sites]
    if not sinks and not parse_geometry(geometry).is_open:
        fields.append(r"\omega(\infty)")
    side = r"^{\mathrm{lattice}}" if kind == "dissipative" else ""
    return f"{_correlator(fields)}{side}{below}"


def _placed(naming: Naming, label: Label, site: Site) -> str:
    if isinstance(label, str):
        return f"{_field(label)}({_point(naming, site)})"
    name = r"\overline{\mathrm{arrow}}" if label.kind == CONJUGATE else rf"\mathrm{{{label.kind}}}"
    count = "" if label.count is None else f"_{{{label.count}}}"
    end = rf" \to {_point(naming, label.end(site))}" if label.step else ""
    return f"{name}{count}({_point(naming, site)}{end})"


def _point(naming: Naming, site: Site) -> str:
    x, y, *name = naming.written(site).split(",")
    return ", ".join([_latex(x), _latex(y), *(rf"\mathrm{{{one}}}" for one in name)])


def _marks(geometry: str) -> tuple[str, Naming]:
    """Return what stands for the geometry above a letter, and how it names its sites."""
    try:
        space = parse_geometry(geometry)
    except InputError:  # prose may speak of one that does not exist
        return rf"\text{{{geometry}}}", BY_COORDINATES
    return space.latex(_latex), space.naming


def _correlator(fields: list[str]) -> str:
    return r"\langle " + r"\, ".join(fields) + r"\rangle"


def _field(label: str) -> str:
    return f"h_{label}" if label.isdigit() else name_in_latex(label).replace(r"\varphi", r"\phi")


def _latex(formula: str) -> str:
    return " ".join(pieces(formula))
