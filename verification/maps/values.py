"""The numbers of a map: the lattice's and the theory's at each position, and why any are missing."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import arb, ctx

import lattice
from lattice.geometry.events import Moment, read_request
from lattice.geometry.graphs import Geometry
from lattice.heights.evaluation import check_request
from lattice.numbers.result import rounded
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.progress import Progress
from sandpile_lcft.sites import LabelledSites
from verification.maps.moving_sites import MovingSites, Position
from verification.maps.symmetry import shape_of

#: Beyond four bits for each digit, for what cancels in the theory's formulas.
_GUARD_BITS = 256
_MOST_REASONS = 3
#: Positions are computed in bands of so many columns, so that G is still cached when the next row needs it.
_BAND = 7

Display = AbstractContextManager[Progress]
#: Given the name of a stage, it shows the progress of that stage.
Stage = Callable[[str], Display]


@dataclass(frozen=True)
class Map:
    moving: MovingSites
    moment: Moment
    digits: int
    lattice: Mapping[Position, "lattice.Value"]
    theory: Mapping[Position, arb]
    #: What the values tend to if all sites are far from each other and from the walls.
    baseline: arb
    #: Why the lattice has no value at a position that the geometry holds, and why the theory has none.
    unreached: Mapping[Position, str]
    unexplained: Mapping[Position, str]

    @property
    def notes(self) -> list[str]:
        """Why values are missing. The lattice's reasons name the sites, so one stands for all."""
        notes = []
        if self.unreached:
            first = next(iter(self.unreached.values()))
            notes.append(f"no lattice value{self._where([*self.unreached])}: {first}")
        for reason, _ in Counter(self.unexplained.values()).most_common(_MOST_REASONS if self.theory else 1):
            positions = [at for at, why in self.unexplained.items() if why == reason]
            notes.append(f"no theory{self._where(positions) if self.theory else ''}: {reason}")
        return notes

    def _where(self, positions: list[Position]) -> str:
        several = f"{len(positions)} positions, such as " if len(positions) > 1 else ""
        return f" at {several}{self.moving.describe(positions[0])}"

    def __str__(self) -> str:
        lines = [f"positions: {len(self.lattice)} of {len(self.moving.positions)}"]
        for name, choose in (("least:", min), ("greatest:", max)):
            position = choose(self.lattice, key=lambda position: self.lattice[position].ball.mid())
            lines.append(f"{name:10} {self.lattice[position]} at {self.moving.describe(position)}")
        return "\n".join([*lines, f"theory:    at {len(self.theory)} positions"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "quantity": self.moment.value,
            "sites": str(self.moving.sites),
            "geometry": self.moving.geometry.name,
            "symbols": list(self.moving.symbols),
            "points": [{"at": list(position), **fields} for position, fields in self._rows()],
            "notes": self.notes,
        }

    def to_csv(self) -> str:
        text, rows = io.StringIO(), list(self._rows())
        table = csv.writer(text, lineterminator="\n")
        table.writerow([*self.moving.symbols, *rows[0][1]])
        table.writerows([*position, *fields.values()] for position, fields in rows)
        return text.getvalue()

    def _rows(self) -> Iterator[tuple[Position, dict[str, str | None]]]:
        for position, value in self.lattice.items():
            ball = self.theory.get(position)
            theory = None if ball is None else _written(ball, self.digits)
            kind = "bound" if value.rigorous else "estimate"
            yield position, {"value": value.value, "error": value.error, "error_kind": kind, "theory": theory}


def map_of(moving: MovingSites, moment: Moment, digits: int, stage: Stage) -> Map:
    """Compute a map. Raises InputError, before any computation, if no position has a value."""
    requests, unreached = _within_reach(moving, moment, digits, stage("checking positions"))
    from verification.maps.theory import Theory  # A refusal does not wait for the theory to load.

    values, undecided = _lattice_values(requests, moving.geometry, moment, digits, stage("lattice"))
    if not values:
        raise UndecidedError(undecided[next(iter(requests))])
    # The terms of the theory's formula cancel to about the size of the lattice's value.
    lost = 4 * max(-Decimal(value.value).adjusted() for value in values.values())
    bits = 4 * digits + lost + _GUARD_BITS
    theory, predicted, unexplained = Theory(moving, moment, digits, bits), {}, {}
    for position, _ in _counted([*values], stage("theory")):
        try:
            predicted[position] = theory.at(position)
        except UndecidedError as error:
            unexplained[position] = str(error)
    with LOCK, ctx.workprec(bits):
        baseline = theory.far_apart(next(iter(values)))
    return Map(moving, moment, digits, values, predicted, baseline, unreached | undecided, unexplained)


def _counted(positions: list[Position], display: Display) -> Iterator[tuple[Position, Progress]]:
    """Yield each position, with a function that keeps the display alive during a long computation."""
    with display as progress:
        for done, position in enumerate(positions):

            def show(*steps: int, done: int = done) -> None:
                progress(done, len(positions))

            show()
            yield position, show


def _within_reach(
    moving: MovingSites, moment: Moment, digits: int, display: Display
) -> tuple[dict[Position, LabelledSites], dict[Position, str]]:
    """Return the sites at each position that has a value, and why others inside the geometry have none."""

    def refusal(sites: LabelledSites) -> str | None:
        try:
            check_request(read_request(sites, moving.geometry, moment), digits)
        except InputError as error:
            return str(error)
        return None

    requests, refused, distinct = {}, {}, len({site for _, site in moving.sites})
    for position, _ in _counted(moving.positions, display):
        sites = moving.at(*position)
        points = [site for _, site in sites]
        if (reason := refusal(sites)) is None:
            requests[position] = sites
        elif len(set(points)) == distinct and all(map(moving.geometry.contains, points)):
            refused[position] = reason
    if requests:
        return requests, refused
    first = next(iter(refused or moving.positions))
    raise InputError(
        f"no position in the ranges has a value. At {moving.describe(first)}: {refusal(moving.at(*first))}"
    )


def _lattice_values(
    requests: Mapping[Position, LabelledSites],
    geometry: Geometry,
    moment: Moment,
    digits: int,
    display: Display,
) -> tuple[dict[Position, "lattice.Value"], dict[Position, str]]:
    """Return the values, in the order of the requests, and why any could not be decided."""
    compute = getattr(lattice, moment.value)
    by_shape: dict[Hashable, lattice.Value] = {}
    values, undecided = {}, {}
    for position, progress in _counted(sorted(requests, key=lambda at: at[0] // _BAND), display):
        sites = requests[position]
        shape = shape_of(sites, geometry)
        try:
            value = by_shape.get(shape) or compute(sites, geometry.name, digits=digits, progress=progress)
        except UndecidedError as error:
            undecided[position] = str(error)
            continue
        values[position] = value
        if _has_only_rounding_error(value):
            by_shape[shape] = value
    return {position: values[position] for position in requests if position in values}, undecided


def _has_only_rounding_error(value: "lattice.Value") -> bool:
    """If so, `prob` prints the same error at a symmetric position, and not only the same digits."""
    with LOCK:
        return value.rigorous and arb(value.error) >= value.ball.rad() * 10**6


def _written(theory: arb, digits: int) -> str:
    """The constants of a user's lattice may leave fewer digits than were asked for."""
    return rounded(theory, max(min(digits, theory.rel_accuracy_bits() * 3 // 10), 1), "enclosure", True).value
