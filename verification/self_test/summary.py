"""What became of the changes, and of the claims under junk."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, get_args

from verification.self_test.trial import FATES, Fate, Trial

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


@dataclass(frozen=True)
class JunkTest:
    """What became of the claims when G and G′, or the theory's module, were replaced by junk."""

    #: How many claims could be tried. A sample tries fewer.
    possible: int
    trials: tuple[JunkTrial, ...]

    @property
    def totals(self) -> dict[JunkFate, int]:
        counts = Counter(trial.fate for trial in self.trials)
        return {fate: counts[fate] for fate in get_args(JunkFate)}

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
        listed = [asdict(trial) for trial in self.trials if trial.fate not in ("refuted", "untouched")]
        return {
            "possible": self.possible,
            "tried": len(self.trials),
            "totals": self.totals,
            "exceptions": listed,
        }

    def __str__(self) -> str:
        shown = [fate for fate, count in self.totals.items() if count or fate in ("refuted", "survived")]
        counts = "; ".join(f"{self.totals[fate]} {JUNK_MEANINGS[fate]}" for fate in shown)
        return f"{_share(len(self.trials), self.possible)} claims: {counts}"


@dataclass(frozen=True)
class SelfTest:
    """It is true unless a change survived or is undecided, or the junk test belies a claim's scope."""

    #: How many changes the claims allow. A sample tries fewer.
    possible: int
    trials: tuple[Trial, ...]
    junk: JunkTest | None = None

    @property
    def totals(self) -> dict[Fate, int]:
        counts = Counter(trial.fate for trial in self.trials)
        return {fate: counts[fate] for fate in FATES}

    @property
    def unrefuted(self) -> Sequence[Trial]:
        changes = [trial for trial in self.trials if trial.fate in ("survived", "undecided")]
        return [*changes, *(self.junk.failures if self.junk else ())]

    @property
    def set_apart(self) -> Sequence[Trial]:
        return [trial for trial in self.trials if trial.fate in ("enlarged", "equivalent")]

    def to_dict(self) -> dict[str, Any]:
        return {
            "possible": self.possible,
            "tried": len(self.trials),
            "totals": self.totals,
            "exceptions": [asdict(trial) for trial in (*self.unrefuted, *self.set_apart)],
            "junk": self.junk and self.junk.to_dict(),
        }

    def __bool__(self) -> bool:
        return not self.unrefuted

    def __str__(self) -> str:
        shown = [fate for fate, count in self.totals.items() if count or fate in ("refuted", "survived")]
        counts = "; ".join(f"{self.totals[fate]} {MEANINGS[fate]}" for fate in shown)
        changes = f"{_share(len(self.trials), self.possible)} changes of one number or sign: {counts}"
        return changes if self.junk is None else f"{changes}. Junk test of {self.junk}"


def _share(tried: int, possible: int) -> str:
    return f"all {tried}" if tried == possible else f"a sample of {tried} of the {possible}"
