"""The names of the geometries in a command's help. Their tables are loaded only when it is printed."""

from typing import Any

from typer.core import TyperCommand

#: In the help of an option, these stand for the geometries of either side.
OF_LATTICE, OF_THEORY = "{lattice}", "{theory}"


class ListingGeometries(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        option: Any
        for option in self.params:
            for mark, names in ((OF_LATTICE, _of_lattice), (OF_THEORY, _of_theory)):
                if mark in (option.help or ""):
                    option.help = option.help.replace(mark, ", ".join(names()))
        super().format_help(ctx, formatter)


def _of_lattice() -> list[str]:
    from lattice.domains.table import FAMILIES, NAMED_GEOMETRIES
    from sandpile_lcft.unit_cell import SHIPPED

    families = (f"{family.spelling} (such as {family.example.name})" for family in FAMILIES)
    return [*NAMED_GEOMETRIES, *families, *SHIPPED, "the file of a lattice (.toml) or a graph (.edges)"]


def _of_theory() -> list[str]:
    from lcft.geometries import GEOMETRIES
    from sandpile_lcft.unit_cell import SHIPPED

    return [*GEOMETRIES, *SHIPPED]
