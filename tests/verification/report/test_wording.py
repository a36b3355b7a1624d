"""A reader who has only the paper meets its notation, and no name from the code."""

import re

import pytest

import verification
from verification.claims.reading import read_entries
from verification.papers.poncelet_ruelle import PAPER
from verification.report.formats import html, text, wording
from verification.report.formats.latex import pieces
from verification.report.formats.notation import Notation
from verification.report.formats.prose import spans

COMMENTARY = PAPER.commentary()
NOTATION = Notation.of(COMMENTARY)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("correlator(2@0,y 1@x,1; uhp-closed)", r"\sigma_{2,1}^{\mathrm{cl}}(0, y;\, x, 1)"),
        ("probability(edge@0,0:1,0 1@r,0)", r"\mathbb{P}[\mathrm{edge}(0, 0 \to 1, 0);\, h_1(r, 0)]"),
        ("probability(degree@0,y; uhp-open)", r"\mathbb{E}^{\mathrm{op}}[\mathrm{degree}(0, y)]"),
        ("cumulant(1@0,0 1@r,0)", r"\mathrm{cum}_{1,1}(0, 0;\, r, 0)"),
        ("probability(3@0,0)", r"\mathbb{P}_{3}(0, 0)"),
        ("cft(psi@0,y; uhp-open)", r"\langle \psi(0, y)\rangle_{\mathrm{op}}"),
        ("cft(phi@0,0 2@r,0)", r"\langle \phi(0, 0)\, h_2(r, 0)\, \omega(\infty)\rangle"),
        ("cft(omega@0,y; uhp-closed)", r"\langle \omega(0, y)\rangle_{\mathrm{cl}}"),
    ],
)
def test_a_quantity_is_shown_as_the_paper_writes_it(typed, shown):
    assert wording.quantity(typed, NOTATION) == f"${shown}$"


def test_a_word_that_is_also_a_name_stays_a_word():
    sentence = "Conformal maps, the grove theorem and 7.28-height2-with-omega. One $P1$ stays."
    assert wording.reworded(sentence, NOTATION) == sentence
    assert "Pcl" not in wording.reworded("no series is available for Pcl(2, 0, y)", NOTATION)


def test_every_function_of_the_catalogue_has_a_notation():
    entries = [entry.values for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary)]
    texts = [t for e in entries for t in (e.get("quantity", ""), e["formula"], *e.get("define", {}).values())]
    called = {name for one in texts for name in re.findall(r"\b([a-z]+_[a-z_]+|X[DM]\w+)\(", one)}
    assert "sole_predecessor" in called
    assert called - set(COMMENTARY.notation) == set()


def test_no_title_or_note_of_the_catalogue_has_a_raw_power_or_index():
    entries = [entry.values for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary)]
    sentences = [entry.get(key, "") for entry in entries for key in ("title", "note")]
    words = [part for sentence in sentences for part, is_math in spans(sentence) if not is_math]
    assert [part for part in words if re.search(r"[\^_]", part)] == []


def test_a_card_explains_the_symbols_that_the_paper_lacks():
    card = html.card(verification.verify("3.10-one-pair")[0], True, COMMENTARY)
    assert ("carries the transport from 3 to 1" in card, "bundle" in card) == (True, False)


def test_a_line_may_break_between_two_long_functions():
    assert (
        len(pieces("log({0} - y1*y2)*log({0} + y1*y2)/8".format("alpha*beta + epsilon*theta + kappa*omega")))
        == 3
    )


def test_the_terminal_names_an_erratum_of_the_paper_in_words(staged):
    said = text.summary(staged({"A.41-power-of-t": {}, "mine": {}}))
    assert "A.41-power-of-t: the term of seventh order lacks a factor q" in said
    assert r"mine: for (4-\pi) read (\pi-4)" in said
