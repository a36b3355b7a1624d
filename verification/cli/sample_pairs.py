"""``sample-pairs``: σ₂₂, σ₂₃ and σ₃₃ at distance, fitted to the conformal form."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from verification.cli.output import JsonOption, refusing
from verification.cli.sample import RunOption, SchedulerOption, SeedOption, WorkersOption, sampling

if TYPE_CHECKING:
    from verification.quantities.sampled.pair_fit import PairFit
    from verification.quantities.sampled.pair_model import Model
    from verification.quantities.sampled.regression import Fit


def sample_pairs(
    samples: Annotated[int, typer.Option(help="The number of configurations.")] = 2000,
    seed: SeedOption = 0,
    box: Annotated[int, typer.Option(help="The side of the square that stands for the plane.")] = 512,
    reach: Annotated[int, typer.Option(help="The largest distance, from 8 to 16.")] = 12,
    workers: WorkersOption = 1,
    scheduler: SchedulerOption = None,
    run: RunOption = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the data and the fit (.png, .svg, .pdf).")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Sample the correlators of all pairs of heights on the plane, and test the theory's leading term."""
    from lattice.sampling.runs import Execution
    from verification.quantities.sampled.pair_fit import fit_pairs
    from verification.quantities.sampled.pair_table import PairTable
    from verification.report.figures.saving import require_figure_path, save_figure
    from verification.report.figures.settings import default_settings

    with sampling(run) as progress:
        if plot:
            require_figure_path(plot)
        table = PairTable.sampled(box, reach, samples, seed, Execution(workers, scheduler, run, progress))
    with refusing():
        result = fit_pairs(table)
        print(json.dumps(_fields(result, seed)) if as_json else _text(result, seed), flush=True)
        if plot:
            with default_settings():
                from verification.report.figures.pair_plot import pair_plot

                save_figure(pair_plot(result), plot)


def _text(result: "PairFit", seed: int) -> str:
    from lattice.sampling.averaged_pairs import AveragedPairCount

    (model, main), table = result.main, result.table
    pull = (result.constant[0] - result.exact) / result.constant[1]
    lines = [
        f"samples:  {table.moments.count} of a box of side {table.count.box.width} (seed {seed})",
        "C_psipsi: {:.6f} ± {:.6f} (one standard error)".format(*result.constant),
        f"exact:    {result.exact:.6f}, from the lattice's series ({pull:+.1f} standard errors)",
        f"bias:     {result.bias:.1e} (estimated size)",
        f"fit:      {main.goodness}, for {model.start} ≤ r ≤ {table.count.reach}",
        f"control:  {main.control}, for σ_a,1 against exact values",
        "log² r:   {:.3f} ± {:.3f} of the theory's coefficient".format(*result.log_squared)
        + "; {:.2f} ± {:.2f} if that of log r is free too".format(*result.log_squared_alone),
        "",
        "from r  terms in r⁻⁶        C_psipsi               χ²/freedom  p         log² r, with log r free",
    ]
    for model, found in result.fits.items():
        both = "{:.2f} ± {:.2f}".format(*result.both_free[model]) if model in result.both_free else ""
        lines.append(
            f"{model.start:<8}{model.corrections:<20}{found.values[0]:9.6f} ± {found.errors[0]:.6f}   "
            f"{_ratio(found):<12}{found.goodness.p_value:<10.2g}{both}".rstrip()
        )
    if result.residuals:
        lines += [
            "* and more terms that depend on the direction, down to r⁻⁸",
            "",
            "With the exact constant, and a free term in r^(-46/9):",
            "from r  terms in r⁻⁶        χ² without  with      in σ_22            in σ_23            in σ_33",
        ]
    for model, (plain, found) in result.residuals.items():
        terms = "  ".join(f"{found.values[k]:8.4f} ± {found.errors[k]:.4f}" for k in range(3))
        lines.append(f"{model.start:<8}{model.corrections:<20}{_ratio(plain):<12}{_ratio(found):<8}{terms}")
    if not isinstance(table.count, AveragedPairCount):
        lines += ["", "This stored run counts heights. A new run averages them out, and is far sharper."]
    return "\n".join(lines)


def _ratio(found: "Fit") -> str:
    return f"{found.goodness.chi_square:.0f}/{found.goodness.freedom}"


def _fields(result: "PairFit", seed: int) -> dict[str, Any]:
    from lattice.sampling.two_site import HEIGHT_PAIRS
    from verification.quantities.sampled.pair_table import TALL_PAIRS

    def measured(value: float, error: float) -> dict[str, float]:
        return {"value": value, "error": error}

    def described(model: "Model") -> dict[str, Any]:
        return {"from": model.start, "r6_log_powers": model.powers, "angular": model.angular}

    table, both_free = result.table, {model: measured(*ratio) for model, ratio in result.both_free.items()}
    return measured(*result.constant) | {
        "exact": result.exact,
        "bias": result.bias,
        "samples": table.moments.count,
        "seed": seed,
        "box": table.count.box.width,
        "control": asdict(result.main[1].control),
        "log_squared": measured(*result.log_squared),
        "log_squared_with_log_free": measured(*result.log_squared_alone),
        "fits": [
            described(model)
            | measured(found.values[0], found.errors[0])
            | asdict(found.goodness)
            | {"log_squared_with_log_free": both_free.get(model)}
            for model, found in result.fits.items()
        ],
        "next_term": [
            described(model)
            | asdict(found.goodness)
            | {
                "without": asdict(plain.goodness),
                "coefficients": [
                    {"heights": pair} | measured(value, error)
                    for pair, value, error in zip(TALL_PAIRS, found.values, found.errors, strict=False)
                ],
            }
            for model, (plain, found) in result.residuals.items()
        ],
        "correlators": [
            {"heights": pair, "displacement": displacement} | measured(value, error)
            for displacement, values, errors in zip(
                table.count.displacements, table.values, table.errors, strict=True
            )
            for pair, value, error in zip(HEIGHT_PAIRS, values, errors, strict=True)
        ],
    }
