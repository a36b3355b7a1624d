"""The ways in which a claim is made wrong: each number and each sign in turn, and the formula as a whole."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from verification.claims.claim import Claim
from verification.claims.keys import Entry
from verification.claims.reading import read_claim
from verification.formulas.reading.literals import Alterable

_CONTEXT = 12


@dataclass(frozen=True)
class Edit:
    """Another number or the opposite sign, at one place in the formula, the quantity or a definition."""

    key: str
    text: str
    place: Alterable

    def applied_to(self, claim: Claim) -> Claim:
        """Read the changed text afresh, as if a user had typed it."""
        keys = {key: value for key, value in claim.keys.items() if key != "correction"}
        key, _, name = self.key.partition(".")
        text = self.place.altered(self.text)
        return read_claim(Entry({**keys, key: {**keys[key], name: text} if name else text}, claim.vocabulary))

    def enlarged(self) -> Iterator["Edit"]:
        """Yield the number doubled and then ten times larger, for a claim that has error bars."""
        typed = self.text[self.place.start : self.place.end]
        if typed[0].isascii() and typed[0].isdigit():
            for factor in (2, 10):
                yield replace(self, place=replace(self.place, replacement=f"(({typed})*{factor})"))

    def __str__(self) -> str:
        start, end = self.place.start, self.place.end
        before, after = self.text[max(start - _CONTEXT, 0) : start], self.text[end : end + _CONTEXT]
        change = f"{before}⟦{self.text[start:end]} → {self.place.replacement}⟧{after}"
        return f"{self.key}, character {start + 1}: {' '.join(change.split())}"


@dataclass(frozen=True)
class Scaling:
    """Another value for the factor +1 that stands unwritten before every formula."""

    factor: int

    def applied_to(self, claim: Claim) -> Claim:
        return replace(claim, formula=self.factor * claim.formula, correction=None)

    def enlarged(self) -> Iterator["Scaling"]:
        yield Scaling(10 * self.factor)

    def __str__(self) -> str:
        return f"the whole formula times {self.factor}"


Change = Edit | Scaling


def true_form(claim: Claim) -> Claim:
    """Return the claim that is held to be true: for a misprint, the corrected one."""
    return claim.correction.claim if claim.correction else claim


def changes_of(claim: Claim) -> list[Change]:
    """Return every change to the true form of the claim."""
    claim = true_form(claim)
    edits = [
        Edit(key, formula.text, place)
        for key, formula in claim.texts.items()
        for place in sorted((*formula.numbers, *formula.signs), key=lambda place: place.start)
    ]
    return [*edits] if claim.formula == 0 else [*edits, Scaling(-1), Scaling(2)]
