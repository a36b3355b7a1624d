"""errata.tex compiles by itself: with the program named by $PDFLATEX, or pdflatex on the PATH."""

import os
import re
import shutil
import subprocess

import pytest

from verification.report.files import write_report


@pytest.fixture
def compiled(tmp_path_factory):
    """Compile a copy that stands alone, and return what TeX complained of."""
    setting = os.environ.get("PDFLATEX")
    program = shutil.which(setting or "pdflatex")
    if program is None and setting:
        pytest.fail(f"PDFLATEX is {setting}, but there is no such program")
    if program is None:
        pytest.skip("no pdflatex on the PATH: install it, or set PDFLATEX to its path")

    def complaints(folder):
        alone = tmp_path_factory.mktemp("tex")
        shutil.copy(folder / "errata.tex", alone)
        command = [program, "-interaction=nonstopmode", "-halt-on-error", "errata.tex"]
        run = subprocess.run(
            command, cwd=alone, capture_output=True, text=True, errors="replace", timeout=120
        )
        assert run.returncode == 0, run.stdout
        assert (alone / "errata.pdf").read_bytes().startswith(b"%PDF")
        log = (alone / "errata.log").read_text(errors="replace")
        return re.findall(r"(?m)^(?:Overfull|Missing character|LaTeX.* Warning).*", log)

    return complaints


def test_the_note_on_the_paper_compiles_and_fits_its_pages(compiled, paper_folder):
    assert compiled(paper_folder) == []


def test_all_the_commentary_compiles_and_names_no_author(compiled, staged, borne_out, tmp_path):
    write_report(staged(borne_out), {}, tmp_path)
    assert compiled(tmp_path) == []
    text = (tmp_path / "errata.tex").read_text(encoding="ascii")
    assert (text.count(r"\subsubsection"), r"\author" in text, "u03" in text) == (10, False, False)


def test_the_note_shows_an_erratum_with_no_commentary_and_owns_a_failure(compiled, staged, tmp_path):
    write_report(staged({"new_#1 σ": {}, "50%^{": {"verdict": "fail"}}), {}, tmp_path)
    assert compiled(tmp_path) == []
    text = (tmp_path / "errata.tex").read_text(encoding="ascii")
    assert (text.count(r"\boxed"), r"fail or are undecided: 50\%" in text) == (2, True)


def test_the_note_counts_only_the_claims_on_the_paper(staged, tmp_path):
    sections = ("Section 5", "Beyond the paper", "Predictions: corners", "Reproduced results")
    others = {f"c{n}": {"verdict": "pass", "section": name} for n, name in enumerate(sections)}
    write_report(staged({"A.24-first-order": {}} | others), {}, tmp_path)
    note = (tmp_path / "errata.tex").read_text(encoding="utf-8")
    assert "Of 2 claims, 1 passes" in note
    assert "3 further claims of its own" in note


def test_a_report_with_nothing_to_correct_leaves_no_note(staged, tmp_path, mixed_folder):
    for verdict in ("erratum", "pass"):
        write_report(staged({"A.24-first-order": {"verdict": verdict}}), {}, tmp_path)
        assert (tmp_path / "errata.tex").exists() == (verdict == "erratum")
    assert not (mixed_folder / "errata.tex").exists()
