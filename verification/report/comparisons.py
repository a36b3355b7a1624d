"""Which claims compare the theory with the lattice, each for a correlator of its own."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lattice.domains.table import parse_geometry
from sandpile_lcft.sites import Label, TreeLabel, read_sites
from verification.judge.judgement import Judgement

#: The label of a quantity at sites: its kind, its sites and its geometry.
_AT_SITES = re.compile(
    r"\b(probability|correlator|cumulant|dissipative|cft)\((\{?\w+@[^;()]*)(?:; ([^()]*))?\)"
)

RULE = (
    "a claim that sets a conformal correlator against the lattice's; not counted are a test of one side "
    "alone, a correlator that is compared already, and a largest height that the sum rule gives from "
    "the others"
)


class _Field(NamedTuple):
    #: A height, or a name such as omega.
    label: str
    on_boundary: bool
    #: The heights that this one follows from, if it is the largest that its site can have.
    lower: tuple[str, ...] = ()


#: A correlator at any positions: its geometry, and the label of each site, with whether it is on a boundary.
Correlator = tuple[str, tuple[tuple[str, bool], ...]]


def comparisons(results: Iterable[Judgement]) -> list[Judgement]:
    """Return the claims that count by the `RULE`, in their order.

    Of several on one correlator, that is one that does not pass, or else the most general.
    """
    results = [result for result in results if result.scope != "restatement"]
    chosen: dict[frozenset[Correlator], Judgement] = {}
    tested = {
        _correlator(*one)
        for result in results
        if result and len(on_lattice := [*_named(result, is_theory=False)]) == 1
        for one in on_lattice
    }
    for result in sorted(results, key=_rank):
        theory = [*_named(result, is_theory=True)]
        is_implied = bool(result) and all(_follows(*one, tested) for one in theory)
        if theory and any(_named(result, is_theory=False)) and not is_implied:
            chosen.setdefault(frozenset(_correlator(*one) for one in theory), result)
    ids = {result.id for result in chosen.values()}
    return [result for result in results if result.id in ids]


def _rank(result: Judgement) -> tuple[bool, bool, int]:
    symbols = set(re.findall(r"[A-Za-z]\w*", result.statement.quantity))
    return bool(result), result.scope != "general", -len(symbols)


def _named(result: Judgement, is_theory: bool) -> Iterator[tuple[str, list[_Field]]]:
    """Return the geometry and the fields of each correlator of that side."""
    statement = result.statement
    text = " ".join([statement.quantity, statement.formula, *statement.definitions.values()])
    supplied = {str(name): name for name in statement.supplied}
    for kind, sites, name in _AT_SITES.findall(text):
        if (kind == "cft") == is_theory:
            geometry, fields = parse_geometry(supplied.get(name, name or "plane")), []
            if not geometry.naming.has_cells:  # the theory says nothing of a finite graph
                continue
            for label, site in read_sites(sites, naming=geometry.naming):
                on_boundary = geometry.on_boundary(site)
                largest = (
                    geometry.degree(site) if on_boundary or geometry.naming.names else geometry.lattice.degree
                )
                lower = map(str, range(1, largest)) if label == str(largest) else ()
                fields.append(_Field(_name(label), on_boundary, tuple(lower)))
            yield geometry.name, fields


def _name(label: Label) -> str:
    """Arrows, or edges, in different directions are different fields."""
    return f"{label}{label.step}" if isinstance(label, TreeLabel) and label.step else str(label)


def _correlator(geometry: str, fields: Iterable[_Field]) -> Correlator:
    return geometry, tuple(sorted((field.label, field.on_boundary) for field in fields))


def _follows(geometry: str, fields: list[_Field], tested: set[Correlator]) -> bool:
    """Tell whether a correlator follows from those tested, since a site's probabilities sum to 1."""
    return any(
        tested.issuperset(
            _correlator(geometry, [*fields[:k], field._replace(label=height), *fields[k + 1 :]])
            for height in field.lower
        )
        for k, field in enumerate(fields)
        if field.lower
    )
