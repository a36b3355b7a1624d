"""What became of the changes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from verification.self_test.trial import FATES, Fate, Trial

MEANINGS: dict[Fate, str] = {
    "refuted": "refuted",
    "enlarged": "refuted once larger than the statistical error",
    "equivalent": "leave the formula the same",
    "survived": "survived",
    "undecided": "undecided",
}


@dataclass(frozen=True)
class SelfTest:
    """It is true unless a change survived or is undecided."""

    #: How many changes the claims allow. A sample tries fewer.
    possible: int
    trials: tuple[Trial, ...]

    @property
    def totals(self) -> dict[Fate, int]:
        counts = Counter(trial.fate for trial in self.trials)
        return {fate: counts[fate] for fate in FATES}

    @property
    def unrefuted(self) -> Sequence[Trial]:
        return [trial for trial in self.trials if trial.fate in ("survived", "undecided")]

    @property
    def set_apart(self) -> Sequence[Trial]:
        return [trial for trial in self.trials if trial.fate in ("enlarged", "equivalent")]

    def to_dict(self) -> dict[str, Any]:
        return {
            "possible": self.possible,
            "tried": len(self.trials),
            "totals": self.totals,
            "exceptions": [asdict(trial) for trial in (*self.unrefuted, *self.set_apart)],
        }

    def __bool__(self) -> bool:
        return not self.unrefuted

    def __str__(self) -> str:
        tried = len(self.trials)
        scope = f"all {tried}" if tried == self.possible else f"a sample of {tried} of the {self.possible}"
        shown = [fate for fate, count in self.totals.items() if count or fate in ("refuted", "survived")]
        counts = "; ".join(f"{self.totals[fate]} {MEANINGS[fate]}" for fate in shown)
        return f"{scope} changes of one number or sign: {counts}"
