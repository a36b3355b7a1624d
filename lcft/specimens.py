"""Clusters, and the tree's observables in a wall's first row: each has constants of its own.

One that is a determinant is a product of the free fermions, so its field is the lowest such product that
it can hold. See docs/methods/tree.md.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from lcft.algebra.transformation import Fields
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.functions.combination import combine
from lcft.functions.gaussian import IMAGINARY
from lcft.functions.rational import ONE, variable
from lcft.geometries import Geometry, Wall
from lcft.sites import Site, parity
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.linear import constant_part
from sandpile_lcft.naming import BY_COORDINATES, Naming
from sandpile_lcft.sites import ARROW, CLUSTER, CONJUGATE, CURL, EDGE, Label, TreeLabel, format_labelled


class Part(NamedTuple):
    """A real field, with the ending of its constant's name."""

    ending: str
    written: str
    fields: Fields


#: The derivatives of ρ and ρ̄ that have spin 2, each with its field and side. The others are φ and χ.
DERIVATIVES = {"drho": ("rho", RIGHT), "drhobar": ("rhobar", LEFT)}

_PARTS = {
    "rho": Part("rho", "ρ + ρ̄", {"rho": ONE, "rhobar": ONE}),
    "irho": Part("irho", "i(ρ − ρ̄)", {"rho": IMAGINARY, "rhobar": -IMAGINARY}),
    "phi": Part("phi", "φ", {"phi": ONE}),
    "T": Part("T", "T + T̄", {"T": ONE, "Tbar": ONE}),
    "iT": Part("iT", "i(T − T̄)", {"T": IMAGINARY, "Tbar": -IMAGINARY}),
    "psi": Part("psi", "ψ", {"psi": ONE}),
    "chi": Part("chi", "iχ", {"chi": IMAGINARY}),
    "drho": Part("drho", "∂̄ρ + ∂ρ̄", {"drho": ONE, "drhobar": ONE}),
    "idrho": Part("idrho", "i(∂̄ρ − ∂ρ̄)", {"drho": IMAGINARY, "drhobar": -IMAGINARY}),
    "wall": Part("T", "T", {"T": ONE}),
}


@dataclass(frozen=True)
class Specimen:
    """An observable, moved to where its constants can be read off the lattice."""

    label: Label
    site: tuple[int, int]
    geometry: str
    #: Which of the real fields it holds.
    parts: tuple[str, ...]
    #: The start of its constants' names.
    name: str = ""
    naming: Naming = BY_COORDINATES

    @property
    def meanings(self) -> dict[str, str]:
        whose = f"{format_labelled(self.label, self.site, self.naming)} on {self.geometry}"
        return {
            f"{self.name}_{part.ending}": f"the coefficient of {part.written} in the field of {whose}"
            for part in map(_PARTS.__getitem__, self.parts)
        }

    @property
    def fields(self) -> Fields:
        named = zip(self.meanings, self.parts, strict=True)
        return combine(*((variable(name), _PARTS[part].fields) for name, part in named))


def specimen_of(site: Site, geometry: Geometry, walls: list[Wall], known: list[Specimen]) -> Specimen:
    """That of a cluster or of an observable on a wall. It is added to those `known`, unless it is one."""
    _require_a_determinant(site, geometry)
    if walls and geometry.lattice.stagger:
        raise UndecidedError(
            f"{site.text} is in the first row, where on this lattice only heights have a field"
        )
    new = _on_wall(site, *walls) if walls else _in_bulk(site, geometry)
    for old in known:
        if replace(old, name="") == new:
            return old
    known.append(replace(new, name=f"{CLUSTER if len(site.members) > 1 else 'row'}{len(known) + 1}"))
    return known[-1]


def _in_bulk(site: Site, geometry: Geometry) -> Specimen:
    assert isinstance(site.label, TreeLabel)
    odd = parity(site.x + site.y) if geometry.lattice.stagger else 0
    if odd is None:
        raise open_parity(site)
    parts = ("rho", "irho") if _holds_arrows(site) else ("phi", "T", "iT")
    return Specimen(site.label, (odd, 0), geometry.lattice.name, parts)


def _on_wall(site: Site, wall: Wall) -> Specimen:
    """The fermions vanish on an open wall, and their normal derivatives on a closed one. That leaves T."""
    label = site.label
    assert isinstance(label, TreeLabel)
    where = f"{site.text} is in the first row along a wall"
    if label in map(TreeLabel, (ARROW, CONJUGATE, CURL)):
        raise UndecidedError(f"{where}, where only events, `degree` and `div` have a field")
    if _holds_arrows(site) and not wall.is_open:
        raise UndecidedError(
            f"{where}. Beside a closed wall an arrow's field is not known: it is no multiple of T"
        )
    if label.kind == EDGE and any(wall.depth(*end) == 2 for end in site.ends):
        raise UndecidedError(
            f"{where}, and leads into the bulk. A correlator subtracts the plane's mean from such an edge, "
            "which leaves a constant that the theory does not fix"
        )
    depth = constant_part(wall.depth(site.x, site.y))
    return Specimen(_turned(label, wall), (0, depth), wall.half_plane, ("wall",))


def _turned(label: TreeLabel, wall: Wall) -> TreeLabel:
    """As it lies once the wall is turned so that the inward step is (0, 1)."""
    across, up = wall.inward

    def offset(x: int, y: int) -> tuple[int, int]:
        return x * up - y * across, x * across + y * up

    def member(one: Label) -> Label:
        return _turned(one, wall) if isinstance(one, TreeLabel) else one

    members = tuple((member(one), offset(*at)) for one, at in label.members)
    return replace(label, step=label.step and offset(*label.step), members=members)


def open_parity(site: Site) -> UndecidedError:
    return UndecidedError(
        f"the field of {site.text} depends on the parity of x + y: fix it, with coordinates such as 2*x"
    )


def _holds_arrows(site: Site) -> bool:
    return any(isinstance(one.label, TreeLabel) and one.label.kind == ARROW for one in site.members)


def _require_a_determinant(site: Site, geometry: Geometry) -> None:
    """A height 1 is a leaf, and takes one grain from each neighbour. All heights must so become leaves."""
    heights = {(one.x, one.y): one.height for one in site.members if one.height}
    while leaves := [at for at, height in heights.items() if height <= 1]:
        x, y = leaves[0]
        del heights[x, y]
        for across, up in geometry.lattice.unit_steps(bool(parity(x + y))):
            if (x + across, y + up) in heights:
                heights[x + across, y + up] -= 1
    if left := [one.text for one in site.members if one.height and (one.x, one.y) in heights]:
        raise UndecidedError(
            f"{site.text} is no determinant, so its field is not known: {left[0]} keeps a height above 1 "
            "when the heights 1 are taken away one by one, each with a grain from its neighbours"
        )
