import pytest

from sandpile_lcft.errors import InputError
from verification.api.selection import from_files, from_keys

CLEAN = """[[claim]]
id = "a"
correlator = "1@0,0 1@r,0"
formula = "-P1^2 / (2 r^4)"
order = 4
"""


@pytest.fixture
def read(tmp_path):
    def claims(text):
        (tmp_path / "c.toml").write_text(text, encoding="utf-8")
        return from_files([tmp_path / "c.toml"], ()).claims

    return claims


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("formula", "Formula"),
        ("order = 4", 'order = "4"'),
        ('4)"\norder = 4', '4) + O(r^-5)"'),
        ('"1@0,0 1@r,0"', '["1@(0, 0)", " 1@r,0 "]'),
        ("order = 4", 'order = 4\ngeometry = "Plane"'),
    ],
)
def test_other_spellings_give_the_same_claim(read, old, new):
    (clean,), (other,) = read(CLEAN), read(CLEAN.replace(old, new))
    assert (other.subject, other.formula, other.order) == (clean.subject, clean.formula, clean.order)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "no \\[\\[claim"),
        (CLEAN + CLEAN, "c.toml:7: the id 'a' is repeated, from .*c.toml:2"),
        (CLEAN.replace("order", "oder"), "c.toml:5: oder: unknown key: did you mean 'order'"),
        (CLEAN.replace('id = "a"\n', ""), "c.toml:1: the claim has no 'id'"),
        (CLEAN.replace("formula", "note"), "has no 'formula'"),
        (CLEAN + 'probability = "1@0,0"', "exactly one of the keys"),
        (CLEAN.replace("= 4", "= -4"), "c.toml:5: order: expected a whole number"),
        (CLEAN.replace("= 4", "= true"), "expected a whole number"),
        (CLEAN.replace("= 4", "= 400"), "past the limit of 24"),
        (CLEAN.replace("^4)", "^4) + O(r^-7)"), "the order is 4, but .* means 6"),
        (CLEAN.replace('4)"\norder = 4', '4) + ..."'), "needs an order"),
        (CLEAN.replace("1@r,0", "1@5,0"), "an order needs a symbol"),
        (CLEAN.replace("P1", "Q1"), "c.toml:4: formula: unknown name 'Q1'"),
        (CLEAN.replace('"-P1^2 / (2 r^4)"', "0.0730"), "put 0.073 in quotes"),
        (CLEAN + 'geometry = "uhp-open"', "c.toml:3: correlator: the site 1@0,0 is outside"),
        (CLEAN + 'conditions = ["r < 10"]', "c.toml:6: conditions: found no direction"),
        (CLEAN.replace("order = 4", 'conditions = "r > 3, r < 4"'), "found no position"),
        (CLEAN.replace("order = 4", 'conditions = "3 <= r <= 3"'), "pin the positions"),
        (CLEAN.replace("order = 4", "ranges = { r = [0, 0] }"), "found no position"),
        (CLEAN.replace("order = 4", "ranges = { r = [1, 99999] }"), "past the limit of 10000"),
        (CLEAN + "ranges = { r = [1, 5] }", "ranges are for exact identities"),
        (CLEAN + 'unknowns = ["A"]', "A is not in the formula"),
        (CLEAN + 'unknowns = ["r"]', "'r' is already a coordinate"),
        (CLEAN + 'define.pi = "3"', "'pi' is a constant"),
        (CLEAN + 'define.s = "2 corelator(1@0,0)"', "define s: write a quantity as"),
        (CLEAN + 'correction = { replace = "7", with = "3" }', "'7' stands 0 times"),
        (CLEAN + 'correction = { replace = "2", with = "3" }', "'2' stands 2 times"),
    ],
)
def test_a_doubtful_claim_is_refused_with_its_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_echo_says_what_the_polar_shorthands_mean(read):
    (claim,) = read(CLEAN.replace("1@r,0", "1@x,y"))
    assert claim.statement.definitions == {"r": "sqrt(x**2 + y**2)"}


@pytest.mark.parametrize(
    ("formula", "order"),
    [
        ("1/x + O(x^-6)", 5),
        (r"1/x + \mathcal{O}\left(\frac{\log x}{x^3}\right)", 2),
        ("O(P1/(x^2 (x + y)))", 2),
        ("O(log(y - x)/r^(9/2))", 4),
    ],
)
def test_a_trailing_remainder_sets_the_last_order_that_is_claimed(formula, order):
    (claim,) = from_keys({"correlator": "1@0,0 1@x,y", "formula": formula}).claims
    assert claim.order == order


@pytest.mark.parametrize("size", ["5", "exp(x)", "exp(-x)", "sqrt(log(x))/x^4", "G(x, y)/x^2"])
def test_a_remainder_that_is_no_falling_power_with_logarithms_is_refused(size):
    with pytest.raises(InputError, match=r"O\(\.\.\.\)|outside the limits"):
        from_keys({"correlator": "1@0,0 1@x,y", "formula": f"1/x + O({size})"})
