"""Sites that move with one or two symbols, and the positions that the ranges of those symbols give them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from math import prod

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Geometry
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, slopes_of
from sandpile_lcft.sites import LabelledSites, read_sites

MAX_POSITIONS = 50_000

#: A value for each symbol.
Position = tuple[int, ...]


@dataclass(frozen=True)
class MovingSites:
    sites: LabelledSites
    geometry: Geometry
    #: In the order in which they first stand in an x, or else in a y.
    symbols: tuple[str, ...]
    spans: tuple[range, ...]

    @classmethod
    def read(
        cls, text: str, geometry: str, ranges: Mapping[str, range], others: range | None
    ) -> "MovingSites":
        """`others` serves the symbols that `ranges` does not name."""
        space = parse_geometry(geometry)
        if not space.naming.has_cells:
            raise InputError(
                f"a map needs coordinates, and the sites of the finite graph {space.name} have only names: "
                "ask for one site at a time, without --map"
            )
        sites = read_sites(text, naming=space.naming)
        names = [*dict.fromkeys(n for axis in (0, 1) for _, site in sites for n in slopes_of(site[axis]))]
        if len(names) not in (1, 2):
            held = f"{len(names)}: {', '.join(names)}" if names else "none"
            raise InputError(
                f"a map needs one or two symbols in its sites, as in 2@x,y 1@0,0, and these hold {held}"
            )
        if strangers := [name for name in ranges if name not in names]:
            held = f"symbols are {' and '.join(names)}" if names[1:] else f"symbol is {names[0]}"
            raise InputError(f"--range names {strangers[0]}, but the sites' {held}")
        spans = []
        for name in names:
            if (span := ranges.get(name, others)) is None:
                needed = [one for one in names if one not in ranges]
                example = " ".join(f"--range {one}=1..40" for one in needed)
                raise InputError(f"a map needs a range for {' and for '.join(needed)}, such as {example}")
            spans.append(span)
        if (count := prod(map(len, spans))) > MAX_POSITIONS:
            raise InputError(
                f"{count} positions are past the limit of {MAX_POSITIONS} for a map: "
                "narrow the ranges, or take longer steps, as in 2@10*x,10*y"
            )
        return cls(sites, space, tuple(names), tuple(spans))

    @property
    def positions(self) -> list[Position]:
        """The first symbol varies fastest."""
        return [values[::-1] for values in product(*self.spans[::-1])]

    def at(self, *values: Coordinate) -> LabelledSites:
        """Return the sites, with these in the place of the symbols."""
        return self.sites.at(dict(zip(self.symbols, values, strict=True)))

    def describe(self, position: Position) -> str:
        return ", ".join(f"{name} = {value}" for name, value in zip(self.symbols, position, strict=True))
