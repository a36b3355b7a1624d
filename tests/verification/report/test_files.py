"""A report replaces the previous one as a whole, and nothing else."""

import os
import signal
from dataclasses import replace
from itertools import count

import pytest

import verification
from verification.report import replacing
from verification.report.files import write_report

TEXTS = {"report.html", "report.md", "report.csv", "report.xml", "report.json"}


@pytest.fixture(scope="module")
def reports():
    return verification.verify("4.1"), verification.verify("4.2")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def on_call(monkeypatch, name, number, event):
    """Let `event` happen just before that call of os.`name`."""
    original, calls = getattr(os, name), count(1)

    def disturbed(*arguments):
        if next(calls) == number:
            event()
        return original(*arguments)

    monkeypatch.setattr(replacing.os, name, disturbed)


def disk_full():
    raise OSError(28, "No space left on device")


@pytest.mark.parametrize("has_previous", [True, False])
@pytest.mark.parametrize(("name", "number"), [("fsync", 1), ("fsync", 5), ("replace", 1), ("replace", 4)])
def test_an_error_at_any_step_leaves_the_folder_as_it_was(
    reports, tmp_path, monkeypatch, name, number, has_previous
):
    if has_previous:
        write_report(reports[0], {}, tmp_path)
    before = contents(tmp_path)
    on_call(monkeypatch, name, number, disk_full)
    with pytest.raises(verification.InputError, match="No space left"):
        write_report(reports[1], {}, tmp_path)
    assert contents(tmp_path) == before


def test_ctrl_c_between_two_files_waits_until_all_are_new(reports, tmp_path, monkeypatch):
    write_report(reports[1], {}, tmp_path)
    wanted = contents(tmp_path)
    write_report(reports[0], {}, tmp_path)
    on_call(monkeypatch, "replace", 3, lambda: signal.raise_signal(signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write_report(reports[1], {}, tmp_path)
    signal.signal(signal.SIGINT, handler)
    assert contents(tmp_path) == wanted


def test_ctrl_c_while_judging_leaves_the_previous_report(reports, tmp_path):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    write_report(reports[0], {}, tmp_path)
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        verification.verify("4.8", out=tmp_path, progress=interrupt)
    assert contents(tmp_path) == before


def test_a_users_files_are_kept_even_under_a_reports_name(reports, tmp_path, caplog):
    own = {"notes.txt": b"a", "report.md": b"b", "report.md.1.bak": b"c", "report-residuals.svg": b"d"}
    for name, data in own.items():
        (tmp_path / name).write_bytes(data)
    for report in reports:
        write_report(report, {}, tmp_path)
    kept = {name: data for name, data in contents(tmp_path).items() if name not in TEXTS}
    assert kept == {
        "notes.txt": b"a",
        "report.md.2.bak": b"b",
        "report.md.1.bak": b"c",
        "report-residuals.svg": b"d",
    }
    assert [message.split()[-1] for message in caplog.messages] == ["report.md.2.bak"]


def test_a_report_with_a_long_title_is_still_known_as_a_report(reports, tmp_path):
    for _ in range(2):
        write_report(replace(reports[0], title="x" * 10_000), {}, tmp_path)
    assert set(contents(tmp_path)) == TEXTS


def test_the_figures_of_the_previous_report_go_with_it(reports, tmp_path):
    verification.check("1@0,0 1@r,0", "0", order=4, correlator=True, out=tmp_path)
    assert set(contents(tmp_path)) == TEXTS | {"report-residuals.svg"}
    write_report(reports[0], {}, tmp_path)
    assert set(contents(tmp_path)) == TEXTS


def test_a_folder_in_a_files_place_is_refused_before_the_run(tmp_path):
    (tmp_path / "report.csv").mkdir()
    with pytest.raises(verification.InputError, match=r"report\.csv: it is a folder"):
        verification.verify("4.1", out=tmp_path, progress=lambda *_: pytest.fail("the run began"))


def test_no_part_replaces_the_whole_paper_in_the_default_folder(reports, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "reports").mkdir()
    write_report(replace(reports[0], is_whole_paper=True), {}, folder)
    before = contents(folder)
    with pytest.raises(verification.InputError, match="give another folder"):
        verification.verify("4.2", out="./reports/")
    with pytest.raises(verification.InputError, match="give another folder"):
        verification.check("1@0,0", "P1", out=folder)
    assert contents(folder) == before
