"""What a run found, as a reader counts it: the paper's commentary, so far as the verdicts bear it out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from verification.judge.judgement import Judgement
from verification.papers.commentary import Commentary, Consequence, Erratum, Place, Remark

#: The headings of the errata, in their order.
CONSEQUENCES: dict[Consequence, str] = {
    "result": "In final results",
    "step": "In intermediate steps",
    "notation": "In notation",
}

_ROUTES = {
    "series": "an exact series",
    "identity": "exact computation",
    "extrapolation": "extrapolating exact values",
    "quadrature": "numerical integration",
    "rederivation": "a second derivation from the lattice",
}


@dataclass(frozen=True)
class Slip:
    """An erratum of the commentary, with the places in the paper at which this run confirmed it."""

    erratum: Erratum
    places: tuple[tuple[Place, Judgement], ...]
    #: The related equations whose claims all pass.
    standing: tuple[str, ...]
    support: tuple[Remark, ...]

    @property
    def results(self) -> list[Judgement]:
        return [result for _, result in self.places]

    @property
    def claims(self) -> list[str]:
        """The ids of the errata, and then of the claims that support them."""
        return [*(one.id for one in self.results), *(name for one in self.support for name in one.claims)]

    @property
    def where(self) -> str:
        return listed(place.where for place, _ in self.places)

    @property
    def heading(self) -> str:
        return f"{self.where[0].upper()}{self.where[1:]}: {self.erratum.title}"

    @property
    def affects(self) -> str:
        if not self.standing:
            return self.erratum.affects
        equations = listed(f"({equation})" for equation in self.standing)
        verb = "Equation {} passes" if len(self.standing) == 1 else "Equations {} pass"
        return f"{self.erratum.affects} {verb.format(equations)} as printed."

    @property
    def evidence(self) -> str:
        """Name only the routes that both refuted the print and passed the correction."""
        routes = [
            _ROUTES.get(route.route, route.route)
            for result in self.results
            for route in (result.correction.routes if result.correction else ())
            if route.verdict == "pass"
            and (route.route, "fail") in {(r.route, r.verdict) for r in result.routes}
        ]
        how = f", by {listed(routes, ' and by ')}" if routes else ""
        sentences = [f"The printed form is refuted and the correction confirmed{how}."]
        if any(result.scope != "general" for result in self.results):
            sentences.append("This was done in particular cases, and not in general.")
        if any(result.assumptions for result in self.results):
            sentences.append("It rests on assumptions, which report.html lists with the claim.")
        return " ".join([*sentences, *(remark.summary for remark in self.support)])


@dataclass(frozen=True)
class Findings:
    slips: tuple[Slip, ...]
    #: The errata that no commentary describes: each counts as one finding.
    other_errata: tuple[Judgement, ...]
    objections: tuple[Remark, ...]
    highlights: tuple[Remark, ...]
    #: Each with only those of its claims that pass: the credit is due for any one of them.
    reproduced: tuple[Remark, ...]

    @classmethod
    def of(cls, results: Sequence[Judgement], commentary: Commentary, is_whole_paper: bool) -> "Findings":
        errata = {result.id: result for result in results if result.verdict == "erratum"}
        passed = {result.id for result in results if result.verdict == "pass"}

        def borne_out(remarks: Sequence[Remark]) -> tuple[Remark, ...]:
            return tuple(remark.resolved(passed) for remark in remarks if passed.issuperset(remark.claims))

        slips = []
        for erratum in sorted(commentary.errata, key=lambda one: [*CONSEQUENCES].index(one.consequence)):
            if places := tuple((p, errata.pop(p.claim)) for p in erratum.places if p.claim in errata):
                standing = (e for e in erratum.nearby if is_whole_paper and _stands(e, results))
                slips.append(Slip(erratum, places, tuple(standing), borne_out(erratum.support)))
        return cls(
            tuple(slips),
            tuple(errata.values()),
            borne_out(commentary.objections),
            borne_out(commentary.highlights),
            tuple(
                replace(remark, claims=own)
                for remark in commentary.reproduced
                if (own := [name for name in remark.claims if name in passed])
            ),
        )

    @property
    def errata_count(self) -> int:
        return len(self.slips) + len(self.other_errata)

    @property
    def by_consequence(self) -> dict[Consequence, list[Slip]]:
        groups = {
            key: [slip for slip in self.slips if slip.erratum.consequence == key] for key in CONSEQUENCES
        }
        return {key: group for key, group in groups.items() if group}

    def to_list(self) -> list[dict[str, Any]]:
        """Return the `findings` of report.json."""
        rows = [
            *(
                ("erratum", s.erratum.consequence, [r.id for r in s.results], s.heading, s.affects)
                for s in self.slips
            ),
            *(("erratum", None, [result.id], result.title, "") for result in self.other_errata),
            *(("objection", None, [*one.claims], one.title, one.affects) for one in self.objections),
        ]
        return [
            dict(zip(("kind", "consequence", "claims", "title", "affects"), row, strict=True)) for row in rows
        ]


def listed(items: Iterable[str], last: str = " and ") -> str:
    """Join the different items as a sentence does.

    >>> listed(["a", "a", "b", "c"])
    'a, b and c'
    """
    *others, final = dict.fromkeys(items)
    return ", ".join(others) + last + final if others else final


def _stands(equation: str, results: Sequence[Judgement]) -> bool:
    """Tell whether all claims on the equation pass, and one at least is more than a restatement."""
    about = [result for result in results if equation in result.equations]
    return all(about) and any(result.scope != "restatement" for result in about)
