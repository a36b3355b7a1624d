"""What the picture of a map shows, whether as coloured cells or as curves."""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import arb, ctx

from lattice.geometry.events import Moment
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import TreeLabel
from verification.maps.moving_sites import Position
from verification.maps.values import Map

LATTICE, THEORY, DIFFERENCE = "lattice", "conformal theory, dominant term", "lattice − theory"

_BITS = 64
#: The picture is computed in floats, which end not far below this.
_SMALLEST = 1e-300

_DOMINANT = (
    "The theory is the dominant term for sites far from each other and from any walls, "
    "which it has at their mirror lines."
)
_SUBTRACTED = "The number subtracted is the product of the single means on the whole lattice."


@dataclass(frozen=True)
class Shown:
    title: str
    #: The name of the values.
    label: str
    #: The lattice's values and, if the theory has any, its values and the differences.
    series: Mapping[str, Mapping[Position, float]]
    notes: str

    @classmethod
    def of(cls, found: Map) -> "Shown":
        """A probability is shown less its value for independent sites, unless that leaves nothing."""
        lattice = {at: value.ball for at, value in found.lattice.items()}
        has_number = any(isinstance(one, TreeLabel) and not one.is_event for one, _ in found.moving.sites)
        quantity = "mean" if has_number and found.moment is Moment.PROBABILITY else found.moment.value
        label, baseline = quantity, arb(0)
        notes = [f"{note[0].upper()}{note[1:]}." for note in found.notes]
        if found.baseline != 0 and any(_gap(ball, found.baseline) for ball in lattice.values()):
            baseline = found.baseline
            label += f" − {float(baseline):.8g}"
            notes.append(_SUBTRACTED)
        series = {LATTICE: {at: _gap(ball, baseline) for at, ball in lattice.items()}}
        if found.theory:
            series[THEORY] = {at: _gap(ball, baseline) for at, ball in found.theory.items()}
            series[DIFFERENCE] = {at: _gap(lattice[at], ball) for at, ball in found.theory.items()}
            notes.insert(0, _DOMINANT)
        title = f"The {quantity} of {found.moving.sites} on {found.moving.geometry.name}"
        return cls(title, label, series, " ".join(notes))


def _gap(first: arb, second: arb) -> float:
    """Subtract before rounding. What cannot be told from 0 is drawn as 0, and not as noise."""
    with LOCK, ctx.workprec(_BITS):
        gap = first - second
    return 0.0 if gap.contains(0) or abs(gap) < _SMALLEST else float(gap)
