import json
import shutil
from pathlib import Path

import pytest

import verification

STORED = Path(__file__).parent / "schema-1"


@pytest.fixture(scope="session")
def mixed_folder(tmp_path_factory):
    """The report on a claim file that has every verdict."""
    folder = tmp_path_factory.mktemp("mixed")
    verification.check(shutil.copy(STORED / "claims.toml", folder), out=folder, seed=5)
    return folder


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
