import pytest

from sandpile_lcft.errors import InputError
from verification.claims.file import MAX_BYTES, read_tables

CLEAN = """# für große r
[[claim]]
id = "first"
formula = '''
[[claim]]
order = \\frac{P1²}{2}'''
order = 4

[claim.define]
R = "r"

[[claim]]
id = "second"  # "\\frac"
"""
VALUES = [
    {"id": "first", "formula": "[[claim]]\norder = \\frac{P1²}{2}", "order": 4, "define": {"R": "r"}},
    {"id": "second"},
]


@pytest.fixture
def read(tmp_path):
    def saved_and_read(content, *arguments):
        path = tmp_path / "claims.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_tables(path, *arguments)

    return saved_and_read


@pytest.mark.parametrize(
    "content",
    [
        *(pytest.param(CLEAN.encode(name), id=name) for name in ("utf-8", "utf-8-sig", "cp1252", "utf-32")),
        *(pytest.param(CLEAN.encode(name), id=name) for name in ("utf-16", "utf-16-le", "utf-16-be")),
        pytest.param(CLEAN.replace("\n", "\r\n"), id="CRLF"),
        pytest.param(CLEAN.replace("\n", "\r"), id="CR"),
        pytest.param(
            CLEAN.replace("id = ", "  ID\u00a0= ").replace('"first"', '" first "'), id="spaces, case"
        ),
        pytest.param(CLEAN.replace("\n\n[[claim]]", "\n\n[[ Claim ]]"), id="heading"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(read, content):
    first, second = read(content)
    assert [first.values, second.values] == VALUES
    assert first.lines == {"id": 3, "formula": 4, "order": 7, "define": 9}
    assert second.where().endswith("claims.toml:12")
    assert second.where("id").endswith("claims.toml:13")


@pytest.mark.parametrize("latex", [r"\frac12", r"\tfrac12", r"\bar z", r"\pi", r"x \right)", r"\nu", r"a\,b"])
@pytest.mark.parametrize("quotes", ['"', '"""'])
def test_latex_in_double_quotes_is_refused_with_the_remedy(read, latex, quotes):
    with pytest.raises(InputError, match=r"claims.toml:2: .*single quotes"):
        read(f"[[claim]]\nformula = {quotes}{latex}{quotes}\n")


def test_escapes_that_are_meant_are_kept(read):
    (table,) = read(r"""[[claim]]
        formula = "\\frac12 \u03c0\n+ x"
    """)
    assert table.values["formula"] == "\\frac12 π\n+ x"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", r"no \[\[claim\]\]"),
        ("claim = []", r"no \[\[claim\]\]"),
        ("claim = 3", ":1: expected a table"),
        ("\n[[claims]]\nid = 'a'", r":2: .*did you mean \[\[claim\]\]"),
        ("order = 4\n[[claim]]\nid = 'a'", ":1: 'order' is outside"),
        ("[[claim]]\nid = 'a'\nID = 'b'", "given twice"),
        ("[[claim]]\nid = 'a'\nid = 'b'\n", ":3: .*given twice"),
        ("[[claim]]\nid = “a”", ":2: .*curly quotes"),
        ("[[claim]]\nformula = 1/r^4", ":2: .*needs quotes"),
        ("[[claim]]\nformula = '\x0crac12'", r":2: control character U\+000C"),
        ("[[claim]]\nformula = '2π'".encode("mac-roman"), ":2: .*save it as UTF-8"),
        ("[[claim]]\nformula = 'π'\n".encode() + b"# \xe9", ":3: .*save it as UTF-8"),
        pytest.param("a = " + "[" * 5000, "nested too deeply", id="nesting"),
        pytest.param("#" * (MAX_BYTES + 1), "limit", id="size"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause_and_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_other_tables_are_read_only_where_they_are_expected(read):
    (table,) = read("[[skipped]]\nreason = 'b'", "skipped")
    assert (table.values, table.lines) == ({"reason": "b"}, {"reason": 2})
    with pytest.raises(InputError, match="'claim' is outside any"):
        read("[[claim]]\nid = 'a'\n[[skipped]]\nreason = 'b'", "skipped")


def test_a_missing_file_or_a_folder_is_bad_input(tmp_path):
    for path in (tmp_path / "absent.toml", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_tables(path)


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("a" + ".a" * 12_000 + " = 1", "8 parts"),
        ('"a"' + ' . "a"' * 12_000 + " = 1", "8 parts"),
        ("[claim" + ".a" * 12_000 + "]", "8 parts"),
        ("define = {a" + ".'a'" * 12_000 + " = 1}", "8 parts"),
        ("a = " + "{a = " * 12_000, "nested too deeply"),
        ("a = " + "[" * 12_000, "nested too deeply"),
        ("a = [" + "{}," * 60_000 + "]", "50000 tables"),
        ("order = 0x" + "f" * 12_000, "1000 characters"),
        ('a = "' + '\\"' * 200_000, "not valid TOML"),
    ],
    ids=lambda text: text[:12],
)
def test_a_structure_that_would_exhaust_the_reader_is_refused_on_its_line(tmp_path, line, limit):
    (tmp_path / "c.toml").write_text(f"[[claim]]\n{line}\n")
    with pytest.raises(InputError, match=rf"c\.toml:2: .*{limit}"):
        read_tables(tmp_path / "c.toml")


def test_dots_and_brackets_in_text_and_comments_are_no_structure(tmp_path):
    text = "[{a." * 20
    (tmp_path / "c.toml").write_text(f'[[claim]] # {text}\na = \'{text}\'\nb = """\n"{text}""""\n')
    assert read_tables(tmp_path / "c.toml")[0].values == {"a": text, "b": f'"{text}"'}


def test_a_title_in_a_cyrillic_code_page_is_not_read_as_western_letters(tmp_path):
    (tmp_path / "c.toml").write_bytes("[[claim]]\ntitle = 'Песок'\n".encode("cp1251"))
    with pytest.raises(InputError, match="save it as UTF-8"):
        read_tables(tmp_path / "c.toml")
