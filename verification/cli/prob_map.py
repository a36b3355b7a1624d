"""``prob --map``: a probability, a correlator or a cumulant over a region, as a picture or a table."""

import gc
import json
import sys
from pathlib import Path

from lattice.geometry.events import Moment
from verification.cli.output import progress_bar, refusing
from verification.cli.ranges import UNNAMED, is_range, read_ranges
from verification.cli.streams import json_for_stdout
from verification.maps.moving_sites import MovingSites
from verification.report.figures.saving import require_figure_path, save, save_figure
from verification.report.figures.settings import default_settings

TABLE = ".csv"
#: With Python's own 700, the collector searches the growing tables of G again and again.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def prob_map(
    words: list[str],
    geometry: str,
    ranges: list[str],
    path: Path,
    moment: Moment,
    digits: int,
    as_json: bool,
) -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    with refusing():
        spans = read_ranges([*ranges, *filter(is_range, words)])
        sites, others = " ".join(word for word in words if not is_range(word)), spans.pop(UNNAMED, None)
        require_figure_path(path, TABLE)
        moving = MovingSites.read(sites, geometry, spans, others)
        from verification.maps.values import map_of

        found = map_of(moving, moment, digits, progress_bar)
        for note in found.notes:
            print(f"note: {note}", file=sys.stderr)
        # The numbers come first, so that they outlive a failure to write the file.
        print(json_for_stdout(json.dumps(found.to_dict())) if as_json else found, flush=True)
        if path.suffix.lower() == TABLE:
            save(found.to_csv().encode(), path)
        else:
            with default_settings():
                from verification.maps.drawing import drawing

                save_figure(drawing(found), path)
    print(f"wrote {path}", file=sys.stderr)
