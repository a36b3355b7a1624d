"""The theory's value at the positions of a map: `cft`, with the lattice's inputs filled in."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial
from itertools import combinations, product
from math import prod
from typing import Any

import sympy
from flint import arb, ctx

import lattice
import lcft
from lattice.geometry.events import Moment, Request, read_request
from lattice.geometry.graphs import Geometry, Site, is_concrete
from lattice.geometry.limits import MAX_DIGITS
from lattice.heights.moments import subtracted_from
from lcft.specimens import Specimen
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.linear import Coordinate, Linear
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK, Label, LabelledSites, format_labelled
from verification.formulas.enclosure import enclose
from verification.maps.formula import Formula, compiled
from verification.maps.moving_sites import MovingSites, Position
from verification.quantities.inputs import inputs
from verification.report.figures.mirror_lines import Shift, shift_of

#: What the symbols of a map are called in the formulas.
_NAMES = "u", "v"
#: `cft` takes no fractions in coordinates, so this symbol stands for −1/2.
_HALF = "h"
_SINGULAR = "its formula is singular there"


class Theory:
    """The formula is derived once, in symbols. Where it does not apply, numbers replace some of them."""

    def __init__(self, moving: MovingSites, moment: Moment, digits: int, bits: int) -> None:
        """`digits` are those asked for, and `bits` the working precision."""
        self._moving, self._geometry, self._digits, self._bits = moving, moving.geometry, digits, bits
        self._factors = tuple(k for k, (label, _) in enumerate(moving.sites) if label != SINK)
        self._is_cumulant = moment is Moment.CUMULANT and len(self._factors) > 1
        self._is_mean = moment is not Moment.CORRELATOR and not self._is_cumulant
        self._sinks = tuple(k for k, (label, _) in enumerate(moving.sites) if label == SINK)
        #: With no open wall, one sink is the theory's own ω. Any other sink makes the value a ratio of two
        #: correlators, in which its field is ω − 1.
        self._is_ratio = len(self._sinks) > (not moving.geometry.is_open)
        self._formula, self._probability = cache(self._new_formula), cache(self._new_probability)
        self._inputs, self._placed = cache(self._new_inputs), lru_cache(maxsize=256)(self._new_placed)
        #: Why `cft` has no correlator, for each choice of sites and of which of them are in a first row.
        self._undetermined: dict[Any, str] = {}
        self._shifts: dict[Any, tuple[Shift, ...]] = {}

    def at(self, position: Position) -> arb:
        """Raises UndecidedError, with the reason, where the theory has no value."""
        self._require_fields(self._moving.at(*position))
        with LOCK, ctx.workprec(self._bits):
            if self._is_mean:
                value = self._product(position)
            else:
                value = (self._cumulant if self._is_cumulant else self._correlator)(self._factors, position)
        if not value.is_finite():
            raise UndecidedError(_SINGULAR)
        return arb(0) if value.contains(0) else value

    def far_apart(self, position: Position) -> arb:
        """Return the value that these factors would have, were they far from each other and from all else."""
        if not self._is_mean:
            return arb(0)
        plane, sites = self._geometry.plane, self._moving.at(*position)
        return prod(self._probability(_subtracted(sites[k], plane)) for k in self._factors)

    def _product(self, position: Position) -> arb:
        """Return the mean of the product of the factors, from the correlators of their subsets."""
        means = {k: self._mean(k, position) for k in self._factors}
        subsets = (part for size in range(len(means), 0, -1) for part in combinations(means, size))
        return prod(means.values()) + sum(
            prod((means[k] for k in means if k not in part), start=self._correlator(part, position))
            for part in subsets
        )

    def _cumulant(self, factors: tuple[int, ...], position: Position) -> arb:
        """Correlators serve as moments, since what they subtract drops out of a joint cumulant."""
        (first, *others), total = factors, self._correlator(factors, position)
        for joined in (part for size in range(len(others)) for part in combinations(others, size)):
            rest = [k for k in others if k not in joined]
            total -= self._cumulant((first, *joined), position) * self._correlator(rest, position)
        return total

    def _require_fields(self, sites: LabelledSites) -> None:
        if self._geometry.is_finite:
            raise UndecidedError(f"cft has no correlators on a {self._geometry.noun}")
        if len({site for _, site in sites}) < len(sites):
            raise UndecidedError("two fields at one site have no correlator")
        for label, site in sites:
            walls = sum(wall.depth(*site) == 1 for wall in self._geometry.walls)
            if not self._geometry.contains(site):
                raise UndecidedError("no field is known for an edge from beyond a wall")
            if label != SINK and walls > 1:
                raise UndecidedError("no field is known for a site that touches two walls")
            if label == SINK and walls and self._is_ratio:
                raise UndecidedError(
                    "the constant gamma0 of omega is that of the bulk, not of a wall's first row"
                )

    def _mean(self, index: int, position: Position) -> arb:
        """Return what a correlator subtracts. It comes from the lattice, so it may not vary over the map."""
        mean = _subtracted(self._placed((index,), position)[0], self._geometry)
        is_fixed = is_concrete(self._moving.sites[index][1])
        if len(mean.geometry.walls) > 1 and not is_fixed:
            raise UndecidedError("in the first row along a wall, cft gives correlators but no probability")
        return self._probability(mean)

    def _new_probability(self, mean: Request) -> arb:
        # Near a wall, more digits may be past a limit.
        digits = self._digits if mean.geometry.walls else min(self._bits // 3, MAX_DIGITS)
        return lattice.probability(str(mean), mean.geometry.name, digits=digits).ball

    def _correlator(self, factors: Sequence[int], position: Position) -> arb:
        value = self._expectation(tuple(sorted([*factors, *self._sinks])), position)
        return value / self._expectation(self._sinks, position) if self._is_ratio else value

    def _expectation(self, chosen: tuple[int, ...], position: Position) -> arb:
        # Where a site's position depends on a parity, each parity has its own formula.
        period = 1 if self._geometry.naming.names else self._geometry.lattice.kinds
        named = dict(zip(_NAMES, position, strict=False))
        concrete = self._placed(chosen, position)
        fields = chosen, (in_first_row := self._in_first_row(concrete))
        if fields in self._undetermined:
            raise UndecidedError(self._undetermined[fields])
        if fields not in self._shifts:
            self._shifts[fields] = tuple(
                shift_of(at, self._geometry, label != SINK) for label, at in concrete
            )
        # From symbols alone to numbers alone.
        for values in product(*((_with_parity(name, n % period, period), n) for name, n in named.items())):
            sites = self._placed(chosen, values)
            if self._in_first_row(sites) != in_first_row:  # A symbolic depth stands for the bulk.
                continue
            try:
                formula = self._formula(sites, self._shifts[fields])
            except UndecidedError as error:
                reason = self._as_typed(str(error), chosen, _from_mirror_lines(sites, self._shifts[fields]))
                raise UndecidedError(self._undetermined.setdefault(fields, reason)) from None
            if not isinstance(formula, str):
                with suppress(ZeroDivisionError):
                    return formula(tuple(n // period for n in position)).real
        raise UndecidedError(formula if isinstance(formula, str) else _SINGULAR)

    def _as_typed(self, message: str, chosen: Sequence[int], given: LabelledSites) -> str:
        written = partial(format_labelled, naming=self._geometry.naming)
        for index, site in zip(chosen, given, strict=True):
            message = message.replace(written(*site), written(*self._moving.sites[index]))
        return message

    def _new_placed(self, chosen: Sequence[int], values: Sequence[Coordinate]) -> LabelledSites:
        sites = self._moving.at(*values)
        return LabelledSites(sites[k] for k in chosen)

    def _in_first_row(self, sites: LabelledSites) -> tuple[bool, ...]:
        return tuple(wall.depth(*site) == 1 for _, site in sites for wall in self._geometry.walls)

    def _new_formula(self, sites: LabelledSites, shifts: Sequence[Shift]) -> Formula | str:
        """Return the reason if `cft` refuses the sites: 2@x,9-y is outside, since it takes y to be large."""
        try:
            correlator = lcft.correlator(_from_mirror_lines(sites, shifts), self._geometry.name)
        except InputError as error:
            return str(error)
        constants = self._inputs((*correlator.constants,), correlator.specimens)
        if free := [name for name in correlator.constants if name not in constants]:
            raise UndecidedError(f"it holds {free[0]}, which is not known on {self._geometry.name}")
        # Each logarithm is that of a distance, but is written for positive symbols.
        moduli = {
            log: sympy.log(sympy.Abs(*log.args, evaluate=False))
            for log in correlator.expression.atoms(sympy.log)
        }
        # Terms that differ in powers of the half step alone then merge, which halves the work at a position.
        half = {sympy.Symbol(_HALF): sympy.Rational(-1, 2)}
        expression = correlator.expression.xreplace(half | moduli)
        constants = constants | {_HALF: arb(-0.5)}  # for those inside a logarithm
        if expression.has(sympy.zoo, sympy.nan):
            return _SINGULAR
        return compiled(expression, _NAMES[: len(self._moving.symbols)], constants, self._bits)

    def _new_inputs(self, names: tuple[str, ...], specimens: tuple[Specimen, ...]) -> dict[str, Any]:
        given = inputs(names, self._geometry.name, specimens)
        values = {one.name: enclose(one.value, {}, self._bits) + arb(0, one.error or 0) for one in given}
        if self._is_ratio and "gamma0" in values:
            values["gamma0"] -= 1
        return values


@lru_cache(maxsize=256)
def _subtracted(factor: tuple[Label, Site], geometry: Geometry) -> Request:
    request = read_request(LabelledSites([factor]), geometry)
    return subtracted_from(request.factors[0], request)


@cache
def _with_parity(name: str, remainder: int, period: int) -> Coordinate:
    return Linear.symbol(name) * period + remainder


def _from_mirror_lines(sites: LabelledSites, shifts: Sequence[Shift]) -> LabelledSites:
    steps = ([Linear.symbol(_HALF) * int(-2 * part) for part in shift] for shift in shifts)
    pairs = zip(sites, steps, strict=True)
    return LabelledSites((label, (x + dx, y + dy)) for (label, (x, y)), (dx, dy) in pairs)
