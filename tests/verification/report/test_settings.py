import os
import subprocess
import sys

import matplotlib
import pytest

from verification.report.figures.settings import default_settings

MATPLOTLIBRC = "text.usetex: True\nfont.size: 30\nsavefig.bbox: tight\nsvg.fonttype: none\n"


def python(folder, *arguments, **variables):
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=folder, env=os.environ | variables, text=True)


@pytest.mark.parametrize(
    "line",
    [
        "prob 1@x,y --geometry grid-2x2 --range 1..2 --map",
        "check 1@0,y --geometry uhp-open --correlator --formula P1/(4*y^2) --order 2 --plot",
        "sample 1@0,0 --box 17 --samples 20 --workers 1 --picture",
    ],
    ids=lambda line: line.split()[-1],
)
def test_a_figure_is_the_same_whatever_the_users_backend_and_matplotlibrc(line, tmp_path):
    python(tmp_path, "-m", "sandpile_lcft", *line.split(), "plain.svg")
    (tmp_path / "matplotlibrc").write_text(MATPLOTLIBRC)
    python(tmp_path, "-m", "sandpile_lcft", *line.split(), "set.svg", MPLBACKEND="not-installed")
    assert (tmp_path / "set.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()


def test_the_users_settings_come_back_even_after_a_failure():
    with matplotlib.rc_context({"font.size": 30}):
        with pytest.raises(ZeroDivisionError), default_settings():
            matplotlib.rcParams["font.size"] / (matplotlib.rcParams["font.size"] - 10)
        assert matplotlib.rcParams["font.size"] == 30


def test_a_user_who_imports_matplotlib_afterwards_has_their_own_backend_and_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text(MATPLOTLIBRC)
    script = (
        "from verification.report.figures.settings import default_settings\n"
        "with default_settings(): pass\n"
        "import matplotlib, os\n"
        "print(matplotlib.get_backend(), os.environ['MPLBACKEND'], matplotlib.rcParams['font.size'])"
    )
    assert python(tmp_path, "-c", script, MPLBACKEND="pdf") == "pdf pdf 30.0\n"
