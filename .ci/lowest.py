"""Run a few commands with the lowest versions that pyproject.toml declares, installed in build/lowest."""

import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / "build" / "lowest"

#: They draw each kind of figure and write a report. Each must end with the status 0.
COMMANDS = """
sandpile-lcft prob --help
sandpile-lcft prob 2@x,y 1@0,3 --geometry uhp-closed --range 1..4 --map map.svg
sandpile-lcft prob 1@r,0 1@0,0 --correlator --range -9..9 --map profile.pdf
sandpile-lcft check 1@0,0 1@r,0 --correlator --formula "-P1^2/(2 r^4)" --order 4 --plot residual.png
sandpile-lcft verify --only sweep-plane-sigma21 --examples 3 --self-test --changes 2 --workers 1 --out report
sandpile-lcft sample-pairs --box 128 --reach 8 --samples 800 --workers 1 --plot pairs.png
sandpile-lcft sample 1@0,0 --samples 100 --box 20 --workers 1 --picture sample.png
"""
#: What only the Python API uses: pandas, and a Dask cluster, here inside the process.
SCRIPT = """
import distributed, lattice, verification

assert len(verification.verify("strip-sigma2-formula", workers=1).to_dataframe()) == 1
private = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
with distributed.LocalCluster(n_workers=1, processes=False, **private) as cluster:
    lattice.sample("1@0,0", samples=100, box=20, scheduler=cluster.scheduler_address)
"""


def lowest(requirement: str) -> str:
    """Turn "name>=1.2,<2" into "name==1.2,<2"."""
    if ">=" not in requirement and "==" not in requirement:
        sys.exit(f"pyproject.toml declares no lowest version in {requirement!r}")
    return requirement.replace(">=", "==")


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    oldest = project["requires-python"].removeprefix(">=")
    if not sys.version.startswith(f"{oldest}."):
        print(f"The lowest versions were NOT tried: they are built for Python {oldest}, so run this with it.")
        return
    programs, outputs = ENVIRONMENT / "bin", ENVIRONMENT / "outputs"
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}

    def run(*command: str | Path) -> None:
        print(shlex.join(map(str, command)), flush=True)
        done = subprocess.run(command, cwd=outputs, env=variables, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}With the lowest versions, the status was {done.returncode}.")

    shutil.rmtree(outputs, ignore_errors=True)
    outputs.mkdir(parents=True)
    if not (programs / "pip").exists():
        run(sys.executable, "-m", "venv", ENVIRONMENT)
    requirements = [*project["dependencies"], *project["optional-dependencies"]["cluster"]]
    run(programs / "pip", "install", "--no-compile", ROOT, *map(lowest, requirements))
    for program, *arguments in map(shlex.split, COMMANDS.strip().splitlines()):
        run(programs / program, *arguments)
    run(programs / "python", "-c", SCRIPT)


if __name__ == "__main__":
    main()
