"""The theory's value at the positions of a map: `cft`, with the lattice's inputs filled in."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, product
from math import prod
from typing import Any

import sympy
from flint import arb, ctx

import lattice
import lcft
from lattice.geometry.graphs import Site, is_concrete
from lattice.geometry.limits import MAX_DIGITS
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.linear import Linear
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK
from verification.formulas.enclosure import enclose
from verification.maps.region import Labelled, Position, Region, written
from verification.quantities.inputs import inputs
from verification.report.figures.mirror_lines import shift_of

_U, _V = "u", "v"
#: The coordinates of `cft` are whole, so a symbol stands for a shift by minus half a step.
_HALF = "h"
_SINGULAR = "its formula is singular there"

Formula = Callable[[dict[str, int]], Any]


class Theory:
    """Each formula is derived once, in symbols, and again with fewer where that one does not apply."""

    def __init__(self, region: Region, subtracted: bool, digits: int, bits: int) -> None:
        """`digits` are those asked for, and `bits` the working precision."""
        self._region, self._geometry, self._subtracted, self._bits = region, region.geometry, subtracted, bits
        self._digits = digits
        self._heights = [k for k, (label, _) in enumerate(region.sites) if label != SINK]
        self._sinks = [k for k, (label, _) in enumerate(region.sites) if label == SINK]
        #: A lone ω takes the place of ω(∞). Others are extra edges to the sink, and a sink has ω − 1 of them.
        self._is_ratio = len(self._sinks) > (not region.geometry.is_open)
        self._formula, self._probability = cache(self._new_formula), cache(self._new_probability)
        self._inputs = cache(self._new_inputs)
        #: Why not, by the sites' numbers and by which of them are in a first row: that chooses the fields.
        self._undetermined: dict[Any, str] = {}

    def at(self, position: Position) -> arb:
        """Raises UndecidedError, with the reason, where the theory has no value."""
        self._require_fields(self._region.at(*position))
        with LOCK, ctx.workprec(self._bits):
            if self._subtracted:
                value = self._correlator(self._heights, position)
            else:
                means = {k: self._mean(k, position) for k in self._heights}
                subsets = (part for size in range(len(means), 0, -1) for part in combinations(means, size))
                value = prod(means.values()) + sum(
                    prod((means[k] for k in means if k not in part), start=self._correlator(part, position))
                    for part in subsets
                )
        if not value.is_finite():
            raise UndecidedError(_SINGULAR)
        return arb(0) if value.contains(0) else value

    def independent(self) -> arb:
        """Return the probability of the heights, were they far from each other and from all else."""
        labels = (self._region.sites[k][0] for k in self._heights)
        return prod(self._probability(f"{label}@0,0", self._geometry.plane.name) for label in labels)

    def _require_fields(self, sites: Sequence[Labelled]) -> None:
        if self._geometry.is_finite:
            raise UndecidedError(f"cft has no correlators on a {self._geometry.noun}")
        for label, site in sites:
            walls = sum(wall.depth(*site) == 1 for wall in self._geometry.walls)
            if label != SINK and walls > 1:
                raise UndecidedError("no field is known for a height that touches two walls")
            if label == SINK and walls and self._is_ratio:
                raise UndecidedError(
                    "the constant gamma0 of omega is that of the bulk, not of a wall's first row"
                )

    def _mean(self, index: int, position: Position) -> arb:
        """Return what a correlator subtracts. It is an input, so it must not be what the map shows."""
        label, site = self._region.at(*position)[index]
        if not self._geometry.on_boundary(site):
            return self._probability(f"{label}@0,0", self._geometry.plane.name)
        typed: Site = self._region.sites[index][1]
        if not (is_concrete(typed) or len(self._geometry.walls) == 1):
            raise UndecidedError("in the first row along a wall, cft gives correlators but no probability")
        return self._probability(written([(label, site)]), self._geometry.name)

    def _new_probability(self, site: str, geometry: str) -> arb:
        is_bulk = geometry == self._geometry.plane.name  # Elsewhere, more digits may be past a limit.
        digits = min(self._bits // 3, MAX_DIGITS) if is_bulk else self._digits
        return lattice.probability(site, geometry, digits=digits).ball

    def _correlator(self, heights: Sequence[int], position: Position) -> arb:
        value = self._expectation(sorted([*heights, *self._sinks]), position)
        return value / self._expectation(self._sinks, position) if self._is_ratio else value

    def _expectation(self, chosen: Sequence[int], position: Position) -> arb:
        # Where a site's position depends on a parity, each parity has its own formula.
        period, (first, second) = len(self._geometry.lattice.steps), position
        u, v = Linear.symbol(_U) * period + first % period, Linear.symbol(_V) * period + second % period
        placings = (self._region.at(*values) for values in product((u, first), (v, second)))
        ways = [[sites[k] for k in chosen] for sites in placings]  # from symbols alone to numbers alone
        fields = (*chosen,), (in_first_row := self._in_first_row(ways[-1]))
        if fields in self._undetermined:
            raise UndecidedError(self._undetermined[fields])
        # A symbolic depth stands for the bulk.
        for sites in (way for way in ways if self._in_first_row(way) == in_first_row):
            try:
                formula = self._formula(written(self._from_mirror_lines(sites, ways[-1])))
            except UndecidedError as error:
                raise UndecidedError(self._undetermined.setdefault(fields, str(error))) from None
            if not isinstance(formula, str):
                value = formula({_U: first // period, _V: second // period}).real
                if value.is_finite():
                    return value
        raise UndecidedError(formula if isinstance(formula, str) else _SINGULAR)

    def _from_mirror_lines(self, sites: Sequence[Labelled], concrete: Sequence[Labelled]) -> list[Labelled]:
        shifts = (shift_of(site, self._geometry, label != SINK) for label, site in concrete)
        steps = ([Linear.symbol(_HALF) * int(-2 * part) for part in shift] for shift in shifts)
        return [(label, (x + dx, y + dy)) for (label, (x, y)), (dx, dy) in zip(sites, steps, strict=True)]

    def _in_first_row(self, sites: Sequence[Labelled]) -> tuple[bool, ...]:
        return tuple(wall.depth(*site) == 1 for _, site in sites for wall in self._geometry.walls)

    def _new_formula(self, sites: str) -> Formula | str:
        """Return the reason if `cft` refuses the sites, as it does 2@x,9-y, since it takes y to be large."""
        try:
            correlator = lcft.correlator(sites, self._geometry.name)
        except InputError as error:
            return str(error)
        # Each logarithm is that of a distance, but is written for positive symbols.
        moduli = {
            log: sympy.log(sympy.Abs(*log.args, evaluate=False))
            for log in correlator.expression.atoms(sympy.log)
        }
        expression, constants = correlator.expression.xreplace(moduli), self._inputs(*correlator.constants)
        if free := [name for name in correlator.constants if name not in constants]:
            raise UndecidedError(f"it holds {free[0]}, which is not known on {self._geometry.name}")
        constants = constants | {_HALF: arb(-0.5)}
        return lambda point: enclose(expression, constants | point, self._bits)

    def _new_inputs(self, *names: str) -> dict[str, Any]:
        values = {one.name: enclose(one.value, {}, self._bits) for one in inputs(names, self._geometry.name)}
        return {name: value - (self._is_ratio and name == "gamma0") for name, value in values.items()}
