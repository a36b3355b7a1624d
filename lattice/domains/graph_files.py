"""A finite graph as a user supplies it: an edge list, GraphML or a networkx graph."""

import ast
import io
import json
import re
import sys
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import SuppliedName, name_as_typed

MAX_GRAPH_SITES = 10_000
MAX_GRAPH_EDGES = 200_000
MAX_GRAPH_BYTES = 50 * 10**6

_SUFFIXES = (".edges", ".edgelist", ".el", ".txt", ".csv", ".tsv", ".graphml")
_NAME = re.compile(r""""([^"]*)"|'([^']*)'|(\([^()]*\)|[^\s,;]+)""")
_HEADING = re.compile(r"source|target|from|to|src|dst|start|end|(node|vertex|site|end)[ _]?[12ab]", re.I)
_REPEAT = "a sandpile has no weights, so repeat the edge instead"


def as_graph_name(given: Any) -> SuppliedName | None:
    """Return the name that carries the graph's edges, or None if this is no way to give a graph."""
    if isinstance(given, SuppliedName):
        return given
    if isinstance(given, str) and given.lstrip().startswith("{"):
        given = json.loads(given)  # the reader of lattices has refused what is malformed
    if isinstance(given, Mapping):
        return _from_pairs(given["edges"]) if "edges" in given else None
    if "networkx" in sys.modules and isinstance(given, sys.modules["networkx"].Graph):
        return _named(given, "graph")
    if isinstance(given, PathLike) or (isinstance(given, str) and given.lower().endswith(_SUFFIXES)):
        return _from_file(Path(given))
    return None


def edges_of(name: SuppliedName) -> list[list[str]]:
    """Return the edges, checked again, since a definition may have been edited."""
    try:
        pairs = json.loads(name.definition)["edges"]
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{name}: expected a lattice, or a graph with the key 'edges'") from None
    return list(json.loads(_from_pairs(pairs, str(name)).definition)["edges"])


def _from_pairs(pairs: Any, shown: str = "graph") -> SuppliedName:
    import networkx

    if not isinstance(pairs, list | tuple) or not all(
        isinstance(p, list | tuple) and len(p) == 2 for p in pairs
    ):
        raise InputError(
            f"{shown}: a graph's edges are pairs of names, and a lattice needs periods and sites"
        )
    edges = [(str(a), str(b)) for a, b in pairs]
    return _named(networkx.MultiGraph(edges), shown, edges)


def _from_file(path: Path) -> SuppliedName:
    import networkx

    try:
        with path.expanduser().open("rb") as file:
            data = file.read(MAX_GRAPH_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_GRAPH_BYTES:
        raise InputError(f"{path}: the file is past the limit of {MAX_GRAPH_BYTES} bytes")
    if path.suffix.lower() == ".graphml":
        try:
            graph = networkx.read_graphml(io.BytesIO(data), force_multigraph=True)
        except (SyntaxError, ValueError, LookupError, TypeError, networkx.NetworkXError) as error:
            raise InputError(f"{path}: this is no GraphML: {error}") from None
        return _named(graph, str(path))
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError as error:
        raise InputError(f"{path}: this is no text in UTF-8: {error}") from None
    return _from_pairs([*_edges_in(text, path)], str(path))


def _edges_in(text: str, path: Path) -> Iterator[tuple[str, str]]:
    """A first row of words such as `source,target` is a header, unless another row names them."""
    lines = (
        (number, re.sub(r"(^|\s)#.*|^\s*(%|//).*", "", line))
        for number, line in enumerate(text.splitlines(), 1)
    )
    rows = []
    for number, line in lines:
        names, brace, data = line.partition("{")
        if words := [name_as_typed("".join(found)) for found in _NAME.findall(names)]:
            rows.append((number, words, brace + data))
    if rows and len(header := rows[0][1][:2]) == 2 and all(map(_HEADING.fullmatch, header)):
        rows = rows if any({*header} & {*words} for _, words, _ in rows[1:]) else rows[1:]
    for number, words, data in rows:
        place = f"{path}, line {number}"
        if not 2 <= len(words) <= 3:
            raise InputError(f"{place}: expected the two names of an edge, not {' '.join(words)[:60]!r}")
        try:
            weight = ast.literal_eval(data).get("weight", 1) if data else 1
        except (SyntaxError, ValueError, TypeError, AttributeError, MemoryError, RecursionError):
            raise InputError(f"{place}: cannot read the edge's data {data[:60]!r}") from None
        if not all(map(_is_one, [weight, *words[2:]])):
            raise InputError(f"{place}: expected the two names of an edge, and no weight but 1: {_REPEAT}")
        if words[0] == words[1]:
            raise InputError(f"{place}: the edge joins {words[0]} to itself: leave such a loop out")
        yield words[0], words[1]


def _is_one(weight: Any) -> bool:
    return re.fullmatch(r"1(\.0*)?", str(weight)) is not None


def _named(graph: Any, shown: str, in_order: list[tuple[str, str]] | None = None) -> SuppliedName:
    import networkx

    if graph.is_directed():
        raise InputError(f"{shown}: the graph is directed, and only undirected ones are taken")
    if not graph.number_of_edges():
        raise InputError(f"{shown}: the graph has no edges: write two names a line")
    sizes = ("sites", len(graph), MAX_GRAPH_SITES), ("edges", graph.number_of_edges(), MAX_GRAPH_EDGES)
    for what, size, limit in sizes:
        if size > limit:
            raise InputError(f"{shown}: {size} {what} are past the limit of {limit}")
    names: dict[str, Any] = {}
    for node in graph:
        if (other := names.setdefault(name_as_typed(str(node)), node)) != node:
            raise InputError(f"{shown}: the sites {other!r} and {node!r} would be typed alike: rename one")
    for a, b, weight in graph.edges(data="weight", default=1):
        if a == b:
            raise InputError(f"{shown}: an edge joins {a} to itself: leave such a loop out")
        if not _is_one(weight):
            raise InputError(f"{shown}: the edge from {a} to {b} has the weight {weight}: {_REPEAT}")
    *smaller, largest = sorted(networkx.connected_components(graph), key=len)
    if smaller:
        one, other = (min(map(str, part)) for part in (smaller[0], largest))
        raise InputError(f"{shown}: the graph is not connected: no path leads from {one} to {other}")
    edges = [[name_as_typed(str(end)) for end in edge] for edge in in_order or graph.edges()]
    return SuppliedName(shown, json.dumps({"edges": edges}, separators=(",", ":")))
