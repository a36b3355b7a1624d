"""The section of new predictions: a part for each topic that has a claim in the run."""

from dataclasses import dataclass, replace

from verification.judge.judgement import Judgement
from verification.papers.commentary import Remark, Topic
from verification.papers.paper import PREDICTIONS
from verification.report.comparisons import RULE, comparisons
from verification.report.figures.sheet import file_of
from verification.report.record import Record

TITLE = "New predictions"
INTRODUCTION = (
    "These test the theory where the paper did not. Each is judged like any other claim, "
    f"and the formulas shown are those that pass. A comparison is {RULE}. "
    "What is not counted stands apart, as supporting claims."
)


@dataclass(frozen=True)
class Part:
    topic: Topic
    #: The report, with only the claims of this topic.
    report: Record
    #: The topic's remarks whose claims all pass.
    remarks: tuple[Remark, ...]

    @property
    def figure(self) -> str:
        return file_of(self.topic.name)

    @property
    def paragraphs(self) -> list[str]:
        return [" ".join(text.split()) for text in self.topic.text.split("\n\n") if text.strip()]

    @property
    def passing(self) -> dict[str, list[Judgement]]:
        """The claims that pass, under their headings."""
        compared = {result.id for result in comparisons(self.report)}
        groups = {
            heading: [result for result in self.report if result and (result.id in compared) == is_counted]
            for heading, is_counted in (
                ("Comparisons that pass", True),
                ("Supporting claims that pass", False),
            )
        }
        return {heading: group for heading, group in groups.items() if group}

    @property
    def others(self) -> list[Judgement]:
        return [result for result in self.report if result.verdict != "pass"]


def parts(report: Record) -> list[Part]:
    """Return a part for each topic: first in the commentary's order, then those that it does not name."""
    if report.commentary is None:
        return []
    topics = {PREDICTIONS + topic.name: topic for topic in report.commentary.predictions}
    for section in (result.section for result in report if result.section.startswith(PREDICTIONS)):
        name = section.removeprefix(PREDICTIONS)
        topics.setdefault(section, Topic(name, name.capitalize()))
    passed = {result.id for result in report if result.verdict == "pass"}
    return [
        Part(
            topic, replace(report, claims=own), tuple(r for r in topic.remarks if passed.issuperset(r.claims))
        )
        for section, topic in topics.items()
        if (own := tuple(result for result in report if result.section == section))
    ]
