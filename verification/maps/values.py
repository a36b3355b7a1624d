"""The numbers of a map: the lattice's and the theory's at each position, and why any are missing."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import arb, ctx

import lattice
from lattice.geometry.events import parse_request
from lattice.heights.evaluation import check_request
from lattice.numbers.result import rounded
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.progress import Progress
from verification.maps.region import Position, Region, written

#: Beyond four bits for each digit, for what cancels in the theory's formulas.
_GUARD_BITS = 256
_MOST_REASONS = 3
#: The rows of so narrow a band are short enough for G of one row to be kept until the next.
_BAND = 7

#: Given the name of a stage, it shows the progress of that stage.
Stage = Callable[[str], AbstractContextManager[Progress]]


@dataclass(frozen=True)
class Map:
    region: Region
    subtracted: bool
    digits: int
    lattice: Mapping[Position, "lattice.Value"]
    theory: Mapping[Position, arb]
    #: The product of the heights' probabilities on the whole lattice; 0 for a correlator.
    baseline: arb
    #: Why the lattice has no value at a position that the geometry holds, and why the theory has none.
    unreached: Mapping[Position, str]
    unexplained: Mapping[Position, str]

    @property
    def quantity(self) -> str:
        return "correlator" if self.subtracted else "probability"

    @property
    def notes(self) -> list[str]:
        """Why values are missing. The lattice's reasons name the sites, so one stands for all."""
        gaps = [("lattice value", [*self.unreached], reason) for reason in [*self.unreached.values()][:1]]
        for reason, _ in Counter(self.unexplained.values()).most_common(_MOST_REASONS if self.theory else 1):
            gaps.append(("theory", [at for at, why in self.unexplained.items() if why == reason], reason))
        return [
            f"no {what}{self._where(positions) * (what != 'theory' or bool(self.theory))}: {reason}"
            for what, positions, reason in gaps
        ]

    def _where(self, positions: list[Position]) -> str:
        several = f"{len(positions)} positions, such as " * (len(positions) > 1)
        return f" at {several}{self.region.describe(positions[0])}"

    def __str__(self) -> str:
        lines = [f"positions: {len(self.lattice)} of {len(self.region.positions)}"]
        for name, choose in (("least:", min), ("greatest:", max)):
            position = choose(self.lattice, key=lambda position: self.lattice[position].ball.mid())
            lines.append(f"{name:10} {self.lattice[position]} at {self.region.describe(position)}")
        return "\n".join([*lines, f"theory:    at {len(self.theory)} positions"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "quantity": self.quantity,
            "sites": written(self.region.sites),
            "geometry": self.region.geometry.name,
            "symbols": list(self.region.symbols),
            "points": [{"at": list(position), **fields} for position, fields in self._rows()],
            "notes": self.notes,
        }

    def to_csv(self) -> str:
        text, rows = io.StringIO(), list(self._rows())
        table = csv.writer(text, lineterminator="\n")
        table.writerow([*self.region.symbols, *rows[0][1]])
        table.writerows([*position, *fields.values()] for position, fields in rows)
        return text.getvalue()

    def _rows(self) -> Iterator[tuple[Position, dict[str, str | None]]]:
        for position, value in self.lattice.items():
            ball = self.theory.get(position)
            theory = None if ball is None else rounded(ball, self.digits, "enclosure", True).value
            kind = "bound" if value.rigorous else "estimate"
            yield position, {"value": value.value, "error": value.error, "error_kind": kind, "theory": theory}


def map_of(region: Region, subtracted: bool, digits: int, stage: Stage) -> Map:
    """Raises InputError, before any computation, if no position has a value."""
    positions, unreached = _within_reach(region, subtracted, digits)
    from verification.maps.theory import Theory  # A refusal does not wait for the theory to load.

    values, predicted, unexplained = {}, {}, {}
    for position in _counted(sorted(positions, key=lambda position: position[0] // _BAND), stage("lattice")):
        try:
            values[position] = _value(region, position, subtracted, digits)
        except UndecidedError as error:
            unreached[position] = str(error)
    if not (values := {position: values[position] for position in positions if position in values}):
        raise UndecidedError(unreached[positions[0]])
    # The terms of the theory's formula cancel to about the size of the lattice's value.
    lost = 4 * max(-Decimal(value.value).adjusted() for value in values.values())
    bits = 4 * digits + lost + _GUARD_BITS
    theory = Theory(region, subtracted, digits, bits)
    for position in _counted([*values], stage("theory")):
        try:
            predicted[position] = theory.at(position)
        except UndecidedError as error:
            unexplained[position] = str(error)
    with LOCK, ctx.workprec(bits):
        baseline = arb(0) if subtracted else theory.independent()
    return Map(region, subtracted, digits, values, predicted, baseline, unreached, unexplained)


def _counted(positions: list[Position], display: AbstractContextManager[Progress]) -> Iterator[Position]:
    with display as progress:
        for done, position in enumerate(positions):
            progress(done, len(positions))
            yield position


def _within_reach(
    region: Region, subtracted: bool, digits: int
) -> tuple[list[Position], dict[Position, str]]:
    inside = list(filter(region.holds, region.positions))
    refused = {}
    for position in inside or region.positions[:1]:
        try:
            request = parse_request(written(region.at(*position)), region.geometry)
            check_request(*request, digits, subtracted=subtracted)
        except InputError as error:
            refused[position] = str(error)
    if reached := [position for position in inside if position not in refused]:
        return reached, refused
    position, reason = next(iter(refused.items()))
    raise InputError(f"no position in the ranges has a value. At {region.describe(position)}: {reason}")


def _value(region: Region, position: Position, subtracted: bool, digits: int) -> "lattice.Value":
    compute = lattice.correlator if subtracted else lattice.probability
    return compute(written(region.at(*position)), region.geometry.name, digits=digits)
