import pytest

import lattice
import lcft
import verification
from lattice.geometry.events import Moment
from sandpile_lcft.errors import deriving
from verification.quantities.heights import Heights


@pytest.mark.parametrize("call", [lattice.probability, lcft.correlator, lambda s: verification.check(s, "1")])
@pytest.mark.parametrize("package", [lattice, lcft, verification])
def test_any_package_s_input_error_catches_the_refusals_of_all_three(call, package):
    with pytest.raises(package.InputError, match="malformed site"):
        call("1@0")


def test_there_is_one_undecided_error_and_it_is_no_input_error():
    assert lattice.UndecidedError is lcft.UndecidedError is verification.UndecidedError
    assert not issubclass(lattice.UndecidedError, lattice.InputError)


def test_a_limit_is_bad_input_to_the_lattice_and_leaves_a_claim_undecided():
    sites = "2@0,0 2@1000,0 2@0,1000"
    with pytest.raises(lattice.InputError) as refusal:
        lattice.probability(sites)
    with pytest.raises(lattice.UndecidedError) as doubt:
        Heights.read(sites, "plane", Moment.PROBABILITY).enclose({}, 50)
    assert str(doubt.value) == str(refusal.value)


def test_a_defect_met_while_deriving_is_not_taken_for_a_limit():
    with pytest.raises(ValueError, match="a defect"), deriving():
        raise ValueError("a defect")
