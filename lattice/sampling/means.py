"""The means of single factors that a correlator subtracts; of heights, on grids of any size too."""

from flint import ctx

from lattice.geometry.events import Factor, Request
from lattice.heights.evaluation import probability
from lattice.heights.moments import subtracted_from
from lattice.heights.one_height import joint_probability
from sandpile_lcft.errors import InputError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK, LabelledSites


def subtracted_mean(factor: Factor, request: Request) -> float:
    alone = subtracted_from(factor, request)
    ((label, site),) = alone.factors
    if isinstance(label, int) and (rough := alone.geometry.rough_green(site)):
        green, place = rough
        with LOCK, ctx.workprec(128):
            return float(joint_probability(green, {place: label}))
    sinks = ((SINK, sink) for sink in alone.geometry.sinks)
    sites = LabelledSites([(str(label) if isinstance(label, int) else label, site), *sinks])
    try:
        return float(probability(sites, alone.geometry.name))
    except InputError:
        geometry = alone.geometry
        cause = geometry.why_height_is_sampled(site) if isinstance(label, int) and label > 1 else None
        raise InputError(
            f"a correlator subtracts the exact mean of {alone}, and "
            + (f"there is none, since {cause}" if cause else f"{geometry.name} is too large to have one")
            + ": ask for the cumulant (--cumulant), which needs none"
        ) from None
