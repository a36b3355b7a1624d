"""Which claims a request means, each with the command line that judges it again."""

from __future__ import annotations

import fnmatch
import glob
import json
import shlex
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.processes import Lost
from sandpile_lcft.sympy_internals import evaluable
from verification.claims.claim import Claim
from verification.claims.keys import Entry
from verification.claims.reading import read_claim, read_entries
from verification.claims.supplied import Finder
from verification.judge.run import Job, Progress, Run, shared_out
from verification.judge.verdict import judge, unjudged
from verification.papers.commentary import Commentary
from verification.papers.paper import NotChecked, Paper, section_of
from verification.papers.poncelet_ruelle import PAPER
from verification.report.geometries import Geometries
from verification.report.results import Report, Result

if TYPE_CHECKING:  # A one-line check does not wait for the self-test to load.
    from verification.self_test.plan import Plan

#: The keys that give a claim its subject.
SUBJECTS = (*PAPER.vocabulary.keys, "quantity")


@dataclass(frozen=True)
class Selection:
    title: str
    claims: tuple[Claim, ...]
    #: The arguments of `sandpile-lcft` for each claim, and for all of them.
    arguments: tuple[tuple[str, ...], ...]
    whole: tuple[str, ...]
    #: The heading of each claim.
    sections: tuple[str, ...]
    not_checked: tuple[NotChecked, ...] = ()
    #: The paper, if these are all of its claims.
    paper: Paper | None = None
    #: The paper's, if these are some or all of its claims.
    commentary: Commentary | None = None
    #: Where its report will be written.
    folder: Path | None = None

    def judged(self, run: Run, progress: Progress | None = None, plan: Plan | None = None) -> Report:
        """Judge the claims. A self-test's changes follow on the same workers, and reuse what they derived."""
        return self.report(run, run.outcomes(self.jobs(run, plan), progress), plan)

    def jobs(self, run: Run, plan: Plan | None = None) -> list[Job]:

        def job(claim: Claim, work: Callable[[], Any]) -> Job:
            # A series takes the longer, the higher its order and the more coordinates it has.
            # Sampling, with its compilation, takes longer than any series.
            weight = 1 + (claim.order or 0) * len(claim.symbols) + (claim.samples or 0)
            return Job(claim.family, weight, work)

        jobs = [job(claim, partial(judge, claim, run.options)) for claim in self.claims]
        return jobs + [
            job(one.claim, partial(one.tried, run.options)) for one in (plan.rounds if plan else ())
        ]

    def report(self, run: Run, outcomes: Sequence[Any], plan: Plan | None = None) -> Report:
        """Gather the outcomes of the `jobs`."""
        geometries = Geometries.of(self.claims, self.folder)

        def command(ids: Iterable[str], *arguments: str) -> str:
            recorded = () if self.commentary else geometries.flags(ids)  # a paper's files are installed
            return shlex.join(["sandpile-lcft", *arguments, *run.flags, *recorded])

        results = []
        for claim, outcome, arguments, section in zip(
            self.claims, outcomes, self.arguments, self.sections, strict=False
        ):
            result = (
                unjudged(claim, outcome.reason, outcome.seconds) if isinstance(outcome, Lost) else outcome
            )
            if claim.supplied and (witness := result.witness) and witness.command:
                witness = replace(witness, command=geometries.put_into(witness.command, claim.id))
                result = replace(result, witness=witness)
            result = replace(
                result,
                derived=None if result.derived is None else evaluable(result.derived),
                unknowns={name: evaluable(value) for name, value in result.unknowns.items()},
                command=command([claim.id], *arguments),
                section=section,
            )
            results.append(Result(**vars(result)))
        return Report(
            self.title,
            tuple(results),
            self.not_checked,
            run.options,
            command(geometries.of_claims, *self.whole, *(plan.flags if plan else ())),
            self.paper is not None,
            plan.summary(run, outcomes[len(results) :], results) if plan else None,
            self.commentary,
            geometries=geometries,
        )


def from_catalogue(only: Sequence[str], paper: Paper = PAPER, run: Run | None = None) -> Selection:
    """Select the paper's claims whose id, or one of whose equations or tables, matches any of the globs."""
    entries = _with_geometries(_matching(read_entries(paper.claim_files(), paper.vocabulary), only))
    return Selection(
        paper.title,
        tuple(shared_out(_read, [entry for _, entry in entries], run)),
        tuple(("verify", _only(entry)) for _, entry in entries),
        ("verify", *(f"--only={pattern}" for pattern in only)),
        tuple(section_of(path) for path, _ in entries),
        tuple(gap for gap in paper.not_checked() if not only or any(_matches(gap.equation, p) for p in only)),
        None if only else paper,
        paper.commentary(),
    )


def from_files(
    paths: Sequence[str | Path],
    only: Sequence[str],
    run: Run | None = None,
    recorded: Mapping[str, Any] | None = None,
) -> Selection:
    if not paths:
        raise InputError("no claim file was given")
    entries = _with_geometries(_matching(read_entries(paths, PAPER.vocabulary), only), recorded)
    return Selection(
        "Claims of " + ", ".join(Path(path).name for path in paths),
        tuple(shared_out(_read, [entry for _, entry in entries], run)),
        tuple(("check", str(path), _only(entry)) for path, entry in entries),
        ("check", *map(str, paths), *(f"--only={pattern}" for pattern in only)),
        tuple(path.name for path, _ in entries),
    )


def from_keys(keys: Mapping[str, Any], recorded: Mapping[str, Any] | None = None) -> Selection:
    """Select the one claim that has these keys."""
    entry = Entry.validated({"id": "claim", **keys}, PAPER.vocabulary)
    entry = entry.with_geometries(Finder(Path(), dict(recorded or {})))
    claim = _read(entry)
    arguments = _one_liner(entry.values, keys)
    return Selection("A claim", (claim,), (arguments,), arguments, ("Claims",))


def _with_geometries(
    entries: list[tuple[Path, Entry]], recorded: Mapping[str, Any] | None = None
) -> list[tuple[Path, Entry]]:
    known = dict(recorded or {})
    return [(path, entry.with_geometries(Finder(path.parent, known))) for path, entry in entries]


def _read(entry: Entry) -> Claim:
    with LOCK:
        return read_claim(entry)


def _one_liner(values: Mapping[str, Any], given: Mapping[str, Any]) -> tuple[str, ...]:
    """Write the keys as options, from their standard values; those with no option of their own, as given."""
    key = next(key for key in SUBJECTS if key in values)
    words = ["check", str(values[key]), f"--formula={values['formula']}"]
    if key not in ("probability", "quantity"):
        words.append(f"--{key}" if key in ("correlator", "cumulant", "cft") else f"--key={key}=true")
    plain, lists = ("geometry", "order", "samples"), ("unknowns", "symbols")
    words += [f"--{name}={values[name]}" for name in plain if name in values]
    words += [f"--define={name}={text}" for name, text in values.get("define", {}).items()]
    words += [f"--condition={text}" for text in values.get("conditions", ())]
    words += [f"--range={name}={span[0]}..{span[-1]}" for name, span in values.get("ranges", {}).items()]
    words += [f"--{name[:-1]}={','.join(values[name])}" for name in lists if name in values]
    written = {key, "formula", "define", "conditions", "ranges", *plain, *lists}
    words += [f"--key={name}={json.dumps(value)}" for name, value in given.items() if name not in written]
    return tuple(words)


def _only(entry: Entry) -> str:
    return f"--only={glob.escape(entry.values['id'])}"


def _of_labels(pattern: str) -> str:
    return pattern.strip().removeprefix("(").removesuffix(")").lower()


def _matches(name: str, pattern: str) -> bool:
    return fnmatch.fnmatchcase(name.lower(), _of_labels(pattern))


def _matching(entries: list[tuple[Path, Entry]], patterns: Sequence[str]) -> list[tuple[Path, Entry]]:
    by_id, by_label = defaultdict(list), defaultdict(list)
    for index, (_, entry) in enumerate(entries):
        by_id[entry.values["id"].lower()].append(index)
        for label in (*entry.values.get("equations", ()), *entry.values.get("tables", ())):
            by_label[label.lower()].append(index)
    selected: set[int] = set()
    for pattern in patterns:
        found = [by_id[name] for name in fnmatch.filter(by_id, pattern.lower())]
        found += [by_label[label] for label in fnmatch.filter(by_label, _of_labels(pattern))]
        if not found:
            ids = [entry.values["id"] for _, entry in entries]
            nearest = [name for name in ids if pattern.strip("*") in name] or get_close_matches(pattern, ids)
            hint = f"the nearest id is {nearest[0]}" if nearest else f"the ids are like {ids[0]}"
            raise InputError(f"no claim's id or equation matches '{pattern}': {hint}")
        selected.update(*found)
    return [entries[index] for index in sorted(selected)] if patterns else entries
