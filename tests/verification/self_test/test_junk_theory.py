import subprocess
import sys

SCRIPT = """
import lcft
from verification.self_test.junk_theory import install
install(lambda: None)
lcft.correlator("2@0,0 1@r,0")
print(lcft.correlator("1@0,0 1@1,0"))
"""


def test_the_junk_theory_can_be_solved_and_has_other_correlators():
    """⟨φφω⟩ is -2 times the square of the product of the constants of φ in (7.5) and of 𝟙 in (7.4)."""
    printed = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True
    ).stdout
    assert printed.split() == [f"-{(7 * 13) ** 2}*P1**2/{2 * (5 * 2) ** 2}"]
