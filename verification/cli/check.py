"""``check``: verdicts on claim files, or on one formula."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from sandpile_lcft.errors import InputError
from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED, DEFAULT_TIME_LIMIT
from verification.cli.output import CorrelatorOption, CumulantOption, JsonOption, progress_bar, refusing
from verification.cli.streams import json_for_stdout
from verification.cli.verify import (
    ExamplesOption,
    OnlyOption,
    OutOption,
    SeedOption,
    TimeLimitOption,
    WorkersOption,
)


def _repeated(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=f"{text}; may be repeated.")


def check(
    subject: Annotated[
        list[str],
        typer.Argument(metavar="FILE... | SITES", help="Claim files, or sites such as 1@0,0 1@r,0."),
    ],
    formula: Annotated[str | None, typer.Option(help="What the sites' quantity is claimed to be.")] = None,
    order: Annotated[
        int | None, typer.Option(help="Right through degree -ORDER; without it, an exact identity.")
    ] = None,
    geometry: Annotated[
        str | None,
        typer.Option(help="As for prob: a name, or a lattice or graph file.", show_default="plane"),
    ] = None,
    correlator: CorrelatorOption = False,
    cumulant: CumulantOption = False,
    cft: Annotated[bool, typer.Option("--cft", help="The conformal correlator, not the lattice's.")] = False,
    unknowns: Annotated[list[str] | None, _repeated("--unknown", "A,B", "Constants to solve for")] = None,
    define: Annotated[list[str] | None, _repeated("--define", "NAME=FORMULA", "A named part")] = None,
    conditions: Annotated[list[str] | None, _repeated("--condition", "TEXT", "Such as 'y2 > y1'")] = None,
    ranges: Annotated[list[str] | None, _repeated("--range", "r=1..20", "The values of a symbol")] = None,
    symbols: Annotated[list[str] | None, _repeated("--symbol", "P,Q", "Coordinates in no site")] = None,
    samples: Annotated[
        int | None, typer.Option(help="Judge distant heights above 1 on so many sampled configurations.")
    ] = None,
    other_keys: Annotated[
        list[str] | None, _repeated("--key", "sweep=true", "Any other key of a claim, with its value in JSON")
    ] = None,
    recorded: Annotated[
        str,
        typer.Option(
            metavar="JSON",
            show_default=False,
            help="What to read in the place of each lattice or graph file. A report's commands give it.",
        ),
    ] = "{}",
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the residual against distance (png, svg, pdf).")
    ] = None,
    only: OnlyOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    seed: SeedOption = DEFAULT_SEED,
    examples: ExamplesOption = DEFAULT_EXAMPLES,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT,
    workers: WorkersOption = None,
) -> None:
    """Judge claim files, or a formula for some sites.

    Exit status: 0 if all pass or are errata, 1 if any fails, 2 for bad input, 3 if any is undecided,
    4 if the command itself broke off.
    """
    with refusing():
        keys = {
            "correlator": correlator or None,
            "cumulant": cumulant or None,
            "cft": cft or None,
            "order": order,
            "geometry": geometry,
            "samples": samples,
            "unknowns": unknowns,
            "symbols": symbols,
            "conditions": conditions,
            "define": _assignments("--define", define or []),
            "ranges": {name: _ends(span) for name, span in _assignments("--range", ranges or []).items()},
        }
        for key, text in _assignments("--key", other_keys or []).items():
            if key in keys or key == "formula":
                raise InputError(f"{key} has an option of its own, so --key does not take it")
            keys[key] = _from_json(key, text)
        request = (subject, formula, keys, only or (), _recorded(recorded))
        settings = (seed, examples, time_limit, workers)
        if formula is not None and out is None and plot is None:
            from verification.cli.one_claim import answer

            text, status = answer(request, settings, time_limit, as_json)
            _show(text, as_json)
        else:
            status = _with_files(request, settings, out, plot, as_json)
    raise typer.Exit(status)


def _with_files(request: Any, settings: Any, out: Path | None, plot: Path | None, as_json: bool) -> int:
    from verification.api import verbs as api
    from verification.report.figures.choice import require_plottable, write_plot
    from verification.report.formats.json_text import json_text
    from verification.report.formats.text import explanations

    run = api.planned_run(*settings)
    selection = api.select(*request, run=run)  # type: ignore[misc]
    if plot is not None:
        require_plottable(selection.claims, plot)
    with progress_bar("claims") as progress:
        report = api.reported(selection, run, out, progress)
    _show(json_text(report.to_dict()) if as_json else explanations(report), as_json)
    if plot is not None:
        write_plot(selection.claims, report.claims, run, plot)
    return report.exit_status


def _show(text: str, as_json: bool) -> None:
    print(json_for_stdout(text) if as_json else text, flush=True)


def _assignments(flag: str, texts: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals:
            raise InputError(f"{flag} takes NAME=VALUE, not {text!r:.60}")
        if name in values:
            raise InputError(f"{flag} gives {name} twice")
        values[name] = value
    return values


def _from_json(key: str, text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(
            f'--key takes JSON for {key}, such as true, 5, "text" or {{"x": [1, 9]}}, not {text!r:.60}'
        ) from None


def _recorded(text: str) -> dict[str, Any]:
    with suppress(ValueError, RecursionError):
        if isinstance(recorded := json.loads(text), dict):
            return recorded
    raise InputError(f'--recorded takes JSON, such as {{"mine.toml": "copy.toml"}}, not {text!r:.60}')


def _ends(span: str) -> list[int]:
    if not (ends := re.fullmatch(r"(-?[0-9]{1,18})\s*\.\.\s*(-?[0-9]{1,18})", span)):
        raise InputError(f"--range takes NAME=FIRST..LAST, such as r=1..20, not {span!r:.60}")
    return [int(ends[1]), int(ends[2])]
