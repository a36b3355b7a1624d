"""What `lcft` derives, with the lattice's inputs filled in."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy
from flint import acb, arb

import lcft
from lattice.domains.table import parse_geometry
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.linear import Linear, as_sympy
from sandpile_lcft.sites import SINK, LabelledSites, Sites, TreeLabel, read_sites
from verification.formulas.enclosure import enclose
from verification.formulas.parity import alternating
from verification.quantities.at_sites import AtSites
from verification.quantities.descriptions import Growth, Layout, separations_of
from verification.quantities.inputs import PAIR_CONSTANT, assumptions_behind, filled, inputs
from verification.quantities.measured import readings
from verification.quantities.quantity import Point


@dataclass(frozen=True)
class Conformal(AtSites):
    """The correlator that the `cft` command prints."""

    #: A value for C_psipsi, in place of the lattice's.
    constant: int | None = None

    @classmethod
    def read(cls, sites: Sites, geometry: str) -> "Conformal":
        # Imported here, since a claim about the lattice alone should not wait for the theory to load.
        from lcft.algebra.staggered import sandpile_module
        from lcft.placement import place

        space = parse_geometry(geometry)
        sites, name = read_sites(sites, naming=space.naming), space.name
        with suppress(UndecidedError):  # sound input, which gets its verdict when it is derived
            place(sandpile_module(), sites, name)
        return (OnOwnLattice if space.naming.names else Conformal)(sites, name)

    @property
    def label(self) -> str:
        given = "" if self.constant is None else f" for {PAIR_CONSTANT} = {self.constant}"
        return f"cft({self.sites}{'' if self.geometry == 'plane' else f'; {self.geometry}'}){given}"

    @property
    def family(self) -> str:
        return f"cft on {self.geometry}"

    @property
    def correlator(self) -> "lcft.Correlator":
        """What the theory derives, before the inputs are filled in."""
        return _correlator(self.sites, self.geometry)

    @cached_property
    def layout(self) -> Layout:
        """The formula for a symbolic depth is that of the bulk; the first row holds the boundary fields."""
        positions = {f"z{k}": x + sympy.I * y for k, (x, y) in enumerate(self.positions, start=1)}
        return replace(super().layout, least_depth=2, shorthands={**positions, **super().layout.shorthands})

    @cached_property
    def _depths(self) -> list[Linear]:
        """A cluster is in the bulk if all its sites are."""
        clusters = (label.members_at(site) for label, site in self.sites if isinstance(label, TreeLabel))
        inner = (wall.depth(*site) for one in clusters for _, site in one[1:] for wall in self.space.walls)
        return [*super()._depths, *(depth for depth in inner if isinstance(depth, Linear))]

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Conformal":
        moved = self.read(self.sites_with(values), self.geometry_with(values))
        return replace(moved, constant=self.constant)

    def closed_form(self) -> sympy.Expr | None:
        """Where `cft` would leave out a site's parity, a further symbol in its y stands for it."""
        sites, shifts = [*self.sites], {}
        _correlator(self.sites, self.geometry)  # if it is undecided, the reason names the sites as typed
        for k, parity in enumerate(self.layout.parities):
            if not (sign := alternating(parity)).is_number:
                shift = sympy.Symbol("_".join(["parity", str(k), *sorted(map(str, self.symbols))]))
                label, (x, y) = sites[k]
                sites[k] = label, (x, y + Linear.symbol(shift.name))
                shifts[shift] = (sign - 1) / 6  # a row is 3/2 high, and an odd site lies 1/2 lower
        return _filled(LabelledSites(sites), self.geometry, self.constant).xreplace(shifts)

    def exact(self, point: Point) -> sympy.Expr:
        return _filled(self.sites_with(point), self.geometry_with(point), self.constant)

    def remarks(self, failing: Point | None) -> tuple[str, ...]:
        from lcft.placement import OPEN_PARITY  # a claim keeps the parities apart

        given = inputs(self._from_lattice(), self.geometry, self.correlator.specimens)
        sources = tuple(f"the theory takes {one.name} from {one.source}" for one in given)
        sources += tuple(remark for remark in self.correlator.remarks if remark != OPEN_PARITY)
        signs = (alternating(parity) for parity in self.layout.parities)
        if not (failing and any(sign.free_symbols and sign.xreplace(failing) == -1 for sign in signs)):
            return sources
        return (
            *sources,
            "a site has odd x + y there, and lies half an edge lower than in the formula that `cft` prints "
            "for symbols: give the dominant order, or a condition such as (-1)^(x + y) > 0",
        )

    def assumptions(self) -> Mapping[str, str]:
        return {
            **self.correlator.assumptions,
            **assumptions_behind(self._from_lattice(), self.geometry),
        }

    def command(self, point: Point, order: int | None = None) -> str:
        return self.command_line("cft", point)

    def _from_lattice(self) -> list[str]:
        names = self.correlator.constants
        return [name for name in names if name != PAIR_CONSTANT or self.constant is None]


@dataclass(frozen=True)
class OnOwnLattice(Conformal):
    """On a user's lattice. If it holds constants, it has digits with an error, and no exact value."""

    @cached_property
    def layout(self) -> Layout:
        cells = (self.space.naming.cell_of(site) for _, site in self.sites)
        points = [(as_sympy(x), as_sympy(y)) for x, y, _ in cells]
        return replace(super().layout, separations=separations_of(points))

    @cached_property
    def growth(self) -> Growth:
        logarithms = sum(label not in ("1", SINK) for label, _ in self.sites if isinstance(label, str))
        return replace(super().growth, logarithms=logarithms)

    @property
    def is_measured(self) -> bool:
        return bool(self.correlator.constants)

    def closed_form(self) -> sympy.Expr | None:
        return None if self.is_measured else self.correlator.expression

    def exact(self, point: Point) -> sympy.Expr:
        if self.is_measured:
            raise UndecidedError(f"{self.label} has no exact value, since its constants are known by digits")
        return super().exact(point)

    def digits(self, point: Point, bits: int) -> tuple[arb | acb, bool]:
        if not self.is_measured:
            return super().digits(point, bits)
        found = self.correlator
        balls = {name: ball for name, (ball, _) in readings(found.constants, found.specimens).items()}
        if free := sorted(found.constants.keys() - balls.keys()):
            raise _not_given(free[0], found, self.geometry)
        return enclose(found.expression, {**point, **balls}, bits), False


def _not_given(name: str, found: "lcft.Correlator", geometry: str) -> UndecidedError:
    return UndecidedError(
        f"on {geometry}, neither the theory nor the lattice gives {name}: {found.constants[name]}"
    )


@lru_cache(maxsize=2048)
def _correlator(sites: LabelledSites, geometry: str) -> "lcft.Correlator":
    return lcft.correlator(sites, geometry)


@lru_cache(maxsize=2048)
def _filled(sites: LabelledSites, geometry: str, constant: int | None) -> sympy.Expr:
    given = {} if constant is None else {sympy.Symbol(PAIR_CONSTANT): sympy.Integer(constant)}
    found = _correlator(sites, geometry)
    expression = filled(found.expression.xreplace(given), geometry, found)
    if free := sorted(name for name in found.constants if expression.has(sympy.Symbol(name))):
        raise _not_given(free[0], found, geometry)
    return expression


KEYS = {"cft": Conformal.read}
