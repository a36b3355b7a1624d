"""What became of the changes, and of the claims under junk."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Generic, Literal, TypeVar

from verification.self_test.trial import Fate, Trial

MEANINGS: dict[Fate, str] = {
    "refuted": "refuted",
    "enlarged": "refuted once larger than the statistical error",
    "equivalent": "leave the formula the same",
    "survived": "survived",
    "undecided": "undecided",
}

JunkFate = Literal[
    "refuted",
    "stalled",
    "untouched",
    "witnessed",
    "explained",
    "restated",
    "survived",
    "mislabelled",
    "undecided",
]
JUNK_MEANINGS: dict[JunkFate, str] = {
    "refuted": "refuted by junk",
    "stalled": "cannot be derived from junk",
    "untouched": "use neither G nor the module",
    "witnessed": "pass, and have an independent witness",
    "explained": "pass, for a stated reason",
    "restated": "pass, being restatements",
    "survived": "pass unexplained",
    "mislabelled": "should have passed, but do not",
    "undecided": "undecided",
}


@dataclass(frozen=True)
class JunkTrial:
    claim: str
    fate: JunkFate
    detail: str


T = TypeVar("T", Trial, JunkTrial)


@dataclass(frozen=True)
class _Tally(Generic[T]):
    #: How many trials the claims allow. A sample makes fewer.
    possible: int
    trials: tuple[T, ...]
    meanings: ClassVar[Mapping[Any, str]]

    @property
    def totals(self) -> dict[str, int]:
        counts = Counter[str](trial.fate for trial in self.trials)
        return {fate: counts[fate] for fate in self.meanings}

    def _entry(self, exceptions: Sequence[T]) -> dict[str, Any]:
        counts = {"possible": self.possible, "tried": len(self.trials), "totals": self.totals}
        return {**counts, "exceptions": [asdict(trial) for trial in exceptions]}

    def _sentence(self, things: str) -> str:
        tried, totals = len(self.trials), self.totals
        share = f"all {tried}" if tried == self.possible else f"a sample of {tried} of the {self.possible}"
        shown = [fate for fate, count in totals.items() if count or fate in ("refuted", "survived")]
        return f"{share} {things}: " + "; ".join(f"{totals[fate]} {self.meanings[fate]}" for fate in shown)


class JunkTest(_Tally[JunkTrial]):
    """What became of the claims when G and G′, or the theory's module, were replaced by junk."""

    meanings = JUNK_MEANINGS

    @property
    def failures(self) -> Sequence[Trial]:
        """As changes that were not refuted."""
        return [
            Trial(
                one.claim, "the junk test", "survived" if one.fate == "survived" else "undecided", one.detail
            )
            for one in self.trials
            if one.fate in ("survived", "mislabelled", "undecided")
        ]

    def to_dict(self) -> dict[str, Any]:
        return self._entry([trial for trial in self.trials if trial.fate not in ("refuted", "untouched")])

    def __str__(self) -> str:
        return self._sentence("claims")


@dataclass(frozen=True)
class SelfTest(_Tally[Trial]):
    """It is true unless a change survived or is undecided, or the junk test belies a claim's scope."""

    junk: JunkTest | None = None
    meanings = MEANINGS

    @property
    def unrefuted(self) -> Sequence[Trial]:
        changes = [trial for trial in self.trials if trial.fate in ("survived", "undecided")]
        return [*changes, *(self.junk.failures if self.junk else ())]

    @property
    def set_apart(self) -> Sequence[Trial]:
        return [trial for trial in self.trials if trial.fate in ("enlarged", "equivalent")]

    def to_dict(self) -> dict[str, Any]:
        return {**self._entry([*self.unrefuted, *self.set_apart]), "junk": self.junk and self.junk.to_dict()}

    def __bool__(self) -> bool:
        return not self.unrefuted

    def __str__(self) -> str:
        changes = self._sentence("changes of one number or sign")
        return changes if self.junk is None else f"{changes}. Junk test of {self.junk}"
