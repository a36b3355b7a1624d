"""`verification.check` and `verification.verify`.

They import sympy only once a worker has been started, which then imports it at the same time.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from sandpile_lcft.errors import InputError
from sandpile_lcft.processes import available_cores, warm_up
from sandpile_lcft.sites import format_place
from verification.api.loading import load
from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED, DEFAULT_TIME_LIMIT, MAX_WORKERS

if TYPE_CHECKING:
    import sympy

    from verification.api.selection import Selection
    from verification.judge.run import Progress, Run
    from verification.report.results import Report
    from verification.self_test.plan import Plan

Text: TypeAlias = "str | sympy.Basic | int"


def verify(
    only: str | Sequence[str] = (),
    *,
    out: str | Path | None = None,
    self_test: bool = False,
    changes: int | None = None,
    seed: int = DEFAULT_SEED,
    examples: int = DEFAULT_EXAMPLES,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Judge the paper's claims: all, or those whose id, equation or table matches a glob in `only`.

    `out` is a folder for the report's files. `seed` and `examples` set the random sweeps. A claim that
    crashes, or takes more than `time_limit` seconds, is undecided. `progress` is told (done, total).
    `self_test` also changes each number and sign in turn, or a sample of so many `changes`, and makes the
    report false unless each change is refuted, and the junk test bears out each scope.

    >>> verify("4.1").verdict
    'pass'
    """
    is_whole = only in ((), []) and workers is None
    warm_up(min(available_cores(), MAX_WORKERS) if is_whole else 1, load)
    from verification.api.selection import from_catalogue
    from verification.self_test.plan import Plan

    run = planned_run(seed, examples, time_limit, workers)
    if changes is not None and not self_test:
        raise InputError("a number of changes needs the self-test: add --self-test")
    patterns: Sequence[Any] = only if isinstance(only, list | tuple) else [only]
    if not all(isinstance(pattern, str) for pattern in patterns):
        raise InputError(f"claims are chosen by text, such as '5.10' or '6.*', not {only!r}")
    selection = from_catalogue(patterns, run=run)
    plan = Plan.drawn(selection.claims, changes, seed) if self_test else None
    return reported(selection, run, out, progress, plan)


def check(
    subject: str | os.PathLike | Sequence[str | os.PathLike] | Mapping[Any, int | str] = (),
    formula: Text | None = None,
    *,
    out: str | Path | None = None,
    seed: int = DEFAULT_SEED,
    time_limit: float = DEFAULT_TIME_LIMIT,
    **keys: Any,
) -> Any:
    """Judge a formula for the sites and return a `Result`; or, with no formula, claim files, for a `Report`.

    The other keywords are the keys of a claim file, such as `order`, `geometry`, `define` or `sweep`.
    `geometry` may also be the path of a lattice or a graph, a lattice as a mapping, or a networkx graph.
    The sites mean their joint probability, unless the key of another subject is true: `correlator=True`,
    `cumulant=True`, `cft=True`. Other text is an expression, such as `G(r, 0)` or `2 probability(1@0,0)`.
    As in a file, the subject may also be its key's value: `cft="1@0,0 1@x,y"`. Formulas may be text or sympy
    expressions. Raises InputError if a claim is malformed.

    >>> check("1@0,0 1@r,0", "-P1^2 / (2 r^4)", order=4, correlator=True).verdict
    'pass'
    >>> check("1@0,0 1@r,0", "-P1^2 / r^4", order=4, correlator=True).witness.degree
    -4
    """
    warm_up(1, load)
    from verification.api.writing import as_text, as_texts

    run = planned_run(seed, DEFAULT_EXAMPLES, time_limit, None)
    report = reported(select(subject, as_text(formula), as_texts(keys), run=run), run, out)
    return report if formula is None else report[0]


def planned_run(seed: int, examples: int, time_limit: float, workers: int | None) -> Run:
    from verification.judge.run import Run

    return replace(Run.checked(seed, examples, time_limit, workers), prepare=load)


def select(
    subject: Any,
    formula: str | None,
    keys: Mapping[str, Any],
    only: Sequence[str] = (),
    recorded: Mapping[str, Any] | None = None,
    run: Run | None = None,
) -> Selection:
    """Select files if there is no formula, and otherwise the one claim.

    `recorded` gives, for the path of a lattice or a graph, what to read in its place.
    """
    from lattice.domains.table import parse_geometry
    from verification.api.selection import SUBJECTS, from_files, from_keys
    from verification.claims.calls import holds_a_call

    keys = {
        key: value
        for key, value in keys.items()
        if (value if key in SUBJECTS else value not in ((None,) if key == "geometry" else (None, [], (), {})))
    }
    if isinstance(subject, Mapping):
        has_cells = parse_geometry(keys.get("geometry", "plane")).naming.has_cells
        subject = [
            f"{height}@{format_place(site) if has_cells else site}" for site, height in subject.items()
        ]
    words = [*map(str, subject if isinstance(subject, list | tuple) else [subject])]
    if formula is None:
        typed = [word for word in words if "@" in word or word.startswith(" -")]
        if any(not os.path.exists(word) and not word.endswith(".toml") for word in typed):
            raise InputError("sites need a formula to be checked against: give it with --formula")
        if keys:
            raise InputError(
                "a claim file holds its own order, geometry and so on: such options need a formula"
            )
        return from_files(words, only, run, recorded)
    text = " ".join(words)
    if only or text.lower().endswith(".toml"):
        raise InputError("give either claim files, or sites with a formula")
    if "cft" in keys and keys.keys() & {"correlator", "cumulant"}:
        raise InputError("choose either the lattice's correlator or the conformal one")
    named = [key for key in SUBJECTS if key in keys]
    if words and any(isinstance(keys[key], str | list) for key in named):
        raise InputError(f"the subject is given twice: write {named[0]}=True, or give it under its key alone")
    if words:
        has_sites = "@" in text and not holds_a_call(text)
        keys |= dict.fromkeys(named or ["probability" if has_sites else "quantity"], text)
    return from_keys({"formula": formula, **keys}, recorded)


def reported(
    selection: Selection,
    run: Run,
    out: str | Path | None,
    progress: Progress | None = None,
    plan: Plan | None = None,
) -> Report:
    if out is None:
        return selection.judged(run, progress, plan)
    from verification.report.figures.choice import figures_of
    from verification.report.files import require_room, write_report
    from verification.report.theory import derivations_of

    require_room(Path(out), selection.paper is not None)
    report = replace(selection, folder=Path(out)).judged(run, progress, plan)
    report = replace(report, derivations=derivations_of(selection.claims, report, run))
    write_report(report, figures_of(report, selection.claims, run, selection.paper), Path(out), run)
    return report
