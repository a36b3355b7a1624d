import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import verification
from verification.papers.poncelet_ruelle import PAPER

STORED = Path(__file__).parent / "schema-1"


@pytest.fixture(scope="session")
def mixed_folder(tmp_path_factory):
    """The report on a claim file that has every verdict."""
    folder = tmp_path_factory.mktemp("mixed")
    verification.check(shutil.copy(STORED / "claims.toml", folder), out=folder, seed=5)
    return folder


@pytest.fixture(scope="session")
def staged():
    """Return a report on the paper with one claim for each id, whose fields are those given."""
    report = verification.verify("A.24-first-order")

    def with_claims(fields_by_id):
        claims = (replace(report[0], id=name, **fields) for name, fields in fields_by_id.items())
        return replace(report, claims=tuple(claims), is_whole_paper=True)

    return with_claims


@pytest.fixture(scope="session")
def borne_out():
    """The fields of claims that bear out all of the paper's commentary."""
    commentary = PAPER.commentary()
    remarks = [*commentary.objections, *commentary.highlights]
    remarks += [remark for erratum in commentary.errata for remark in erratum.support]
    errata = {place.claim: {} for erratum in commentary.errata for place in erratum.places}
    return errata | {name: {"verdict": "pass"} for remark in remarks for name in remark.claims}


@pytest.fixture(scope="session")
def awkward_texts():
    return [
        "</title></script><script>window.ran = 1</script>",
        '"><img src=x onerror="window.ran = 1">',
        "=1+1",
        "@SUM(A1)",
        "[a](b) *c* `d` $e$ | ``` ]]> &amp; http://example.invalid",
        "{{ 7 * 7 }} 漢 %41",
    ]


@pytest.fixture(scope="session")
def awkward_folder(tmp_path_factory, awkward_texts):
    """A report whose ids, titles and notes look like code, on a file whose name holds control characters."""
    folder = tmp_path_factory.mktemp("awkward")
    path = folder / "<b>\x1b[1m\x01\u202e.toml"
    bodies = [
        'probability = "1@0,0"\nformula = "P1"',
        'correlator = "1@0,0 1@r,0"\nformula = "-P1^2/r^4"\norder = 4',
        'probability = "1@0,0"\nformula = "-P1"\ncorrection = "P1"',
    ]
    tables = (
        "[[claim]]\n"
        + "".join(
            f"{key} = {json.dumps(text, ensure_ascii=False)}\n"
            for key in ("id", "title", "note", "equations")
        )
        + bodies[index % 3]
        for index, text in enumerate(awkward_texts)
    )
    path.write_text("\n".join(tables), encoding="utf-8")
    verification.check(path, out=folder)
    return folder
