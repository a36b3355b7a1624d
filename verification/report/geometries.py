"""What a report keeps of a user's lattices and graphs, so that its commands outlive their files."""

import json
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from verification.claims.claim import Claim
from verification.claims.supplied import Supplied

#: A definition of more characters stands in no command, but in a copy beside the report.
_LONGEST_IN_A_COMMAND = 1500


@dataclass(frozen=True)
class Geometries:
    #: Those of each claim that has any, by its id.
    of_claims: Mapping[str, tuple[Supplied, ...]]
    #: Where the report is written, if it is.
    folder: Path | None = None

    @classmethod
    def of(cls, claims: Iterable[Claim], folder: Path | None) -> "Geometries":
        return cls({one.id: tuple(one.supplied.values()) for one in claims if one.supplied}, folder)

    @property
    def copies(self) -> dict[str, str]:
        """The text of each file that goes beside the report. Its name changes with its content."""
        return {_copy_of(one): one.name.definition for one in self._used_by(self.of_claims) if _is_long(one)}

    def flags(self, ids: Iterable[str]) -> list[str]:
        """Return the option of `check` that gives these claims their geometries as they were."""
        kept = {
            one.source: text if _is_long(one) else json.loads(text)
            for one in self._used_by(ids)
            if (text := self._argument(one))
        }
        return [f"--recorded={json.dumps(kept, ensure_ascii=False, separators=(',', ':'))}"] if kept else []

    def put_into(self, command: str, claim: str) -> str:
        """Return a command with the recorded geometry in the place of its name."""
        words = shlex.split(command)
        for one in self._used_by([claim]):
            if "--geometry" in words and words[k := words.index("--geometry") + 1] == str(one.name):
                return shlex.join([*words[:k], self._argument(one) or one.source, *words[k + 1 :]])
        return command

    def to_list(self) -> list[dict[str, Any]]:
        """Return each definition once, as report.json has it."""
        uses: dict[str, list[tuple[str, str]]] = {}
        for claim, supplied in self.of_claims.items():
            for one in supplied:
                uses.setdefault(one.name.definition, []).append((str(one.name), claim))
        return [
            {
                "names": [*dict.fromkeys(name for name, _ in pairs)],
                "claims": [*dict.fromkeys(claim for _, claim in pairs)],
                "definition": json.loads(definition),
            }
            for definition, pairs in uses.items()
        ]

    def _used_by(self, ids: Iterable[str]) -> list[Supplied]:
        return [one for claim in ids for one in self.of_claims.get(claim, ())]

    def _argument(self, one: Supplied) -> str | None:
        if not _is_long(one):
            return one.name.definition
        return None if self.folder is None else str(self.folder / _copy_of(one))


def _is_long(one: Supplied) -> bool:
    return len(one.name.definition) > _LONGEST_IN_A_COMMAND


def _copy_of(one: Supplied) -> str:
    return f"geometry-{sha256(one.name.definition.encode()).hexdigest()[:12]}.json"
