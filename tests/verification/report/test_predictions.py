"""The section of new predictions says no more than the verdicts of its run."""

from dataclasses import replace

import pytest

import verification
from verification.papers.commentary import Commentary, Remark, Topic
from verification.papers.poncelet_ruelle import PAPER
from verification.quantities.inputs import inputs
from verification.report.figures.choice import figures_of
from verification.report.files import write_report
from verification.report.formats import markdown, outline, wording
from verification.report.formats.notation import Notation

TOPIC = Topic("corners", "Corners", "What $z^2$ gives.", [Remark(["corner-a"], "It was found.")])


@pytest.fixture(scope="module")
def with_claims():
    report = verification.verify("4.1")

    def staged(topic, **verdicts):
        section = f"Predictions: {topic}"
        claims = [
            replace(report[0], id=n.replace("_", "-"), verdict=v, section=section)
            for n, v in verdicts.items()
        ]
        return replace(
            report, claims=tuple(claims), commentary=Commentary(predictions=[TOPIC], plates=PAPER.plates)
        )

    return staged


def pages(report, folder, drawings=None):
    write_report(report, drawings or {}, folder)
    return [(folder / name).read_text(encoding="utf-8") for name in ("report.md", "report.html")]


def test_a_topic_has_its_paragraph_its_count_and_the_remarks_that_are_borne_out(with_claims, tmp_path):
    for page in pages(with_claims("corners", corner_a="pass", corner_b="fail"), tmp_path):
        section = page[page.rindex("These test the theory") :]
        assert "What " in section
        assert "Of 2 supporting claims, counted apart, 1 passes." in section
        assert "It was found." in section


def test_a_remark_is_left_out_if_its_claim_fails(with_claims, tmp_path):
    for page in pages(with_claims("corners", corner_a="fail"), tmp_path):
        assert "New predictions" in page
        assert "It was found." not in page


def test_a_report_with_no_prediction_has_no_such_section():
    assert "prediction" not in markdown.markdown(verification.verify("4.1"), {}).lower()


class Recorder:
    """A run that keeps its jobs, and does them."""

    def outcomes(self, jobs):
        self.cases = [job.work.args[0] for job in jobs]
        return [job.work() for job in jobs]


def test_a_figure_is_drawn_only_with_its_claims_and_goes_with_its_report(with_claims, tmp_path):
    (claim,) = verification.api.selection.from_catalogue(["4.1"]).claims[:1]
    run, report = Recorder(), with_claims("dissipation", omega_a="pass")
    text, page = pages(report, tmp_path, figures_of(report, [claim], run, None))
    assert run.cases == list(PAPER.plates["dissipation"].cases)
    assert "](report-dissipation.svg)" in text
    assert 'id="image-dissipation"' in page
    (tmp_path / "report-mine.svg").write_bytes((tmp_path / "report-dissipation.svg").read_bytes())

    other = with_claims("lattices", square_a="pass")
    pages(other, tmp_path, figures_of(other, [claim], run, None))
    assert run.cases == []
    assert [path.name for path in tmp_path.glob("*.svg")] == ["report-mine.svg"]


def test_the_inputs_of_another_lattice_stand_under_its_name():
    square, other = ("P1", "the probability of 1@0,0 on the plane"), ("P1", "that of 1@0,0 on honeycomb")
    assert outline.by_lattice([square]) == {"": [square]}
    assert outline.by_lattice([other, square]) == {
        "On the square lattice": [square],
        "On the honeycomb lattice": [other],
    }


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("correlator(2@0,0 omega@r,0)", r"\sigma_{2}(0, 0 \mid \omega \text{ at } r, 0)"),
        ("probability(1@2,1; grid-6x9)", r"\mathbb{P}_{1}^{6 \times 9}(2, 1)"),
        ("dissipative(1@0,0 omega@r,0)", r"\langle h_1(0, 0)\, \omega(r, 0)\rangle^{\mathrm{lattice}}"),
        ("cft(1@0,y; strip-W)", r"\langle h_1(0, y)\rangle_{\mathrm{strip}\ W}"),
        ("cft(1@x,y; quadrant-mixed)", r"\langle h_1(x, y)\rangle_{\mathrm{mixed,corner}}"),
    ],
)
def test_sinks_and_the_new_geometries_are_typeset(typed, shown):
    assert wording.quantity(typed, Notation({})) == f"${shown}$"


def test_the_source_of_another_lattices_input_is_typeset():
    (one,) = inputs(["h2_psi"], "honeycomb")
    assert r"\sigma_{2}^{\mathrm{hex}}" in (shown := wording.reworded(one.source, Notation({})))
    assert "@" not in shown
