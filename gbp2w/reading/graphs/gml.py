"""GML. networkx's reader refuses repeated edges, which here are parallel jobs."""

import html
import re
from collections.abc import Iterator
from typing import Any

from gbp2w.core import limits
from gbp2w.core.rationals import typed_number
from gbp2w.errors import InputError, quoted
from gbp2w.reading.graphs.attributed import Attributed
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable

TOKEN = re.compile(r'"[^"]*"|[\[\]]|#.*|[^\s\[\]"]+|"')
ENTITY = re.compile(r"&#?\w{1,10};")
NAMES = ("id", "source", "target", "label")


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    graph = Attributed()
    for kind, values, line in _nodes_and_edges(text):
        needed = ("id",) if kind == "node" else ("source", "target")
        for key in needed:
            if key not in values:
                raise InputError(f"line {line}: the {kind} has no {key}")
        if kind == "node":
            graph.add_vertex(values.pop("id"), values, f"line {line}")
        else:
            graph.add_edge(values.pop("source"), values.pop("target"), values, line)
    if complaint := graph.undeclared_end():
        raise InputError(complaint)
    graph.prefer_labels()
    return graph.to_jobs(options, notes)


def _nodes_and_edges(text: str) -> Iterator[tuple[str, dict[str, Any], int]]:
    """Give each with its values and its line. Lists inside, such as graphics, are skipped."""
    path: list[str] = []
    values: dict[str, Any] = {}
    key, graphs, line, opened, counted_to = None, 0, 1, 1, 0
    for match in TOKEN.finditer(text):
        token = match[0]
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        if token[0] == "#":
            continue
        if key is None and token == "]" and path:
            if path in (["graph", "node"], ["graph", "edge"]):
                yield path[1], values, opened
            path.pop()
        elif token in ('"', "]") or (key is None and not (token[0].isalpha() or token[0] == "_")):
            raise InputError(f"line {line}: {quoted(token)} is out of place, or never closed")
        elif key is None:
            key = token
        elif token == "[":
            path, key = [*path, key], None
            graphs += path == ["graph"]
            if graphs > 1:
                raise InputError(f"line {line}: a second graph begins; a file may hold one")
            if len(path) > limits.NESTING:
                raise InputError(f"line {line}: it is nested past the limit of {limits.NESTING}")
            if len(path) == 2:
                values, opened = {}, line
        else:
            if len(path) == 2:
                values[key] = _value(key, token)
            key = None
    if path or key:
        raise InputError(f"line {line}: the file ends inside a list; is it cut off?")
    if not graphs:
        raise InputError("it has no GML 'graph [ ... ]'")


def _value(key: str, token: str) -> object:
    if token[0] != '"' and key not in NAMES:
        return typed_number(token)
    return ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
