"""A figure as a grid of equal panels, so that a narrow page can show them one below the other."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from io import BytesIO
from math import ceil
from typing import TYPE_CHECKING, Any

from verification.report.figures.settings import default_settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COMPARISON, RESIDUALS = "report-lattice-cft.svg", "report-residuals.svg"
SIGNATURE = "<dc:title>sandpile-lcft</dc:title>"

#: Told apart by readers who confuse red and green (Okabe and Ito).
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

#: Adds axes at (left, bottom, width, height), in fractions of the panel.
Place = Callable[[float, float, float, float], "Axes"]
Panel = Callable[[Place], None]

_STYLE = {"font.size": 9, "axes.titlesize": 9.5, "legend.fontsize": 8}
_STYLE |= {"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False}
_STYLE |= {"xtick.minor.size": 0, "ytick.minor.size": 0}
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": "sandpile-lcft"},
    "pdf": {"CreationDate": None},
    "png": {},
}


@dataclass(frozen=True)
class Grid:
    panels: int
    columns: int
    #: The size of one panel, in inches.
    width: float
    height: float

    @property
    def rows(self) -> int:
        return ceil(self.panels / self.columns)

    def drawn(self, panels: Sequence[Panel], kind: str) -> bytes:
        """Return the image. The same panels give the same bytes, whatever the user's matplotlibrc says."""
        image = BytesIO()
        with default_settings(_STYLE):
            from matplotlib.figure import Figure

            figure = Figure(figsize=(self.columns * self.width, self.rows * self.height))
            for index, panel in enumerate(panels):
                panel(self._place(figure, *divmod(index, self.columns)))
            figure.savefig(image, format=kind, dpi=150, metadata=_METADATA[kind])
        return image.getvalue()

    def _place(self, figure: Any, row: int, column: int) -> Place:
        def place(left: float, bottom: float, width: float, height: float) -> "Axes":
            corner = (column + left) / self.columns, (self.rows - row - 1 + bottom) / self.rows
            return figure.add_axes((*corner, width / self.columns, height / self.rows))

        return place


@dataclass(frozen=True)
class Sheet:
    title: str
    caption: str
    #: What each panel shows, for a reader who cannot see it.
    labels: tuple[str, ...]
    grid: Grid
    svg: str


#: A figure whose values are known, and which has yet to be drawn.
Drawing = Callable[[], Sheet]


def file_of(topic: str) -> str:
    return f"report-{topic}.svg"
