"""Finds a JSON document's lists: a graph's nodes and links, or the records of a table."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from gbp2w.errors import InputError, listed, printable, quoted
from gbp2w.reading.grid.nesting import paths_to_records, unrolled
from gbp2w.reading.grid.records import nested_names
from gbp2w.reading.layout.headings import end_columns, is_machine
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError
from gbp2w.reading.options import ReadOptions

Entry = dict[str, Any]
LISTS = ("links", "edges", "jobs")
WRAPPERS = ("elements", "graph")  # Some programs put the lists under one of these keys.
# Some put an entry's values under one of these.
NESTED = ("attributes", "data", "properties", "metadata")


class JsonLists(NamedTuple):
    nodes: list[Entry]
    edges: list[Entry]
    are_records: bool  # The edges are the rows of a table.
    path: str  # They were found here, as `--records` would say it.


def json_lists(document: Any, options: ReadOptions, notes: Notes) -> JsonLists:
    top = _top_object(document)
    is_graph = not top.keys().isdisjoint(LISTS)
    if not is_graph and (path := _path_to_stated_columns(top, options)):
        notes.facts.append(f"records in {printable(path)}")
        return JsonLists([], unrolled(top, path, notes), True, path)
    key = _known_list(top) if is_graph else _only_list(top, options)
    has_nodes = is_graph and options.machines is None
    _note_other_keys(top, {key, "nodes"} if has_nodes else {key}, notes)
    nodes = _objects(_as_list_of_nodes(top.get("nodes", [])), "nodes", options) if has_nodes else []
    edges = _objects(top[key], key, options)
    is_stated = bool(options.states_machines or options.where or options.transpose)
    are_records = bool(edges) and not nodes and (is_stated or not is_graph or _is_job(edges[0]))
    return JsonLists(nodes, edges, are_records, "" if isinstance(document, list) else key)


def _top_object(document: Any) -> Entry:
    if isinstance(document, list):
        return {"edges": document}
    if not isinstance(document, dict):
        return {}
    inner = [document, *(document.get(key) for key in WRAPPERS)]
    return next(
        (each for each in inner if isinstance(each, dict) and each.keys() & LISTS), document
    )


def _known_list(top: Entry) -> str:
    present = [key for key in LISTS if key in top]
    key, *others = [key for key in present if top[key]] or present[:1]
    if others:
        raise InputError(f"it has both {quoted(key)} and {quoted(others[0])}; keep one")
    return key


def _path_to_stated_columns(top: Entry, options: ReadOptions) -> str | None:
    """Find the one list that has the stated columns, if it lies within further objects."""
    stated = {name.partition(".")[0] for name in options.column_names()}

    def lists_in(holder: Entry, path: list[str]) -> Iterator[list[str]]:
        for key, value in holder.items():
            if isinstance(value, dict):
                yield from lists_in(value, [*path, key])
            elif isinstance(value, list) and value and isinstance(value[0], dict):
                yield from [[*path, key]] * (stated <= value[0].keys())

    paths = list(lists_in(top, [])) if stated else []
    return ".".join(paths[0]) if len(paths) == 1 and len(paths[0]) > 1 else None


def _only_list(top: Entry, options: ReadOptions) -> str:
    """Find the one list of objects; or of several, the one that has the stated columns."""
    keys = [
        key
        for key, value in top.items()
        if isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value)
    ]
    if len(keys) > 1 and (stated := {name.partition(".")[0] for name in options.column_names()}):
        keys = [key for key in keys if stated <= top[key][0].keys()] or keys
    if len(keys) > 1:
        raise ReadError(
            f"the jobs could be in {listed([quoted(key) for key in keys[:4]], 'or')}",
            Phrase("keep one, or name keys that only it has in {}", Option("machines")),
        )
    if not keys or (keys == ["nodes"] and options.machines is None):
        is_solution = top.keys() & {"heads", "certificate"}
        hint = "; it looks like a solution, which goes after the instance" if is_solution else ""
        paths = [] if is_solution else list(islice(paths_to_records(top), 3))
        raise ReadError(
            f"it is JSON, but has no list of 'links', 'edges' or other records{hint}",
            *(
                Phrase("if the jobs are in {}, give {}", quoted(path), Option("records", path))
                for path in (".".join(steps) or "." for steps in paths)
            ),
        )
    return keys[0]


def _note_other_keys(top: Entry, used: set[str], notes: Notes) -> None:
    unused = [
        k for k, value in top.items() if value and isinstance(value, list | dict) and k not in used
    ]
    notes.leave_out("key", unused)
    for name in unused:
        if name == "loads" or (is_machine(name) and _has_numbers(top[name])):
            notes.warn(
                f"the key {quoted(name)} is left out",
                Phrase("for dedicated loads, give each node a 'load', or {}", Option("loads")),
            )


def _as_list_of_nodes(nodes: Any) -> Any:
    if isinstance(nodes, dict) and all(isinstance(node, dict) for node in nodes.values()):
        return [{**node, "id": name} for name, node in nodes.items()]
    if isinstance(nodes, list):
        return [node if isinstance(node, dict) else {"id": node} for node in nodes]
    return nodes


def _objects(entries: Any, key: str, options: ReadOptions) -> list[Entry]:
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        example = '{"id": "a"}' if key == "nodes" else '{"source": "a", "target": "b"}'
        raise InputError(f"{quoted(key)} must be a list of objects, such as {example}")
    named = {name.partition(".")[0] for name in nested_names(options)}
    wrappers = [key for key in NESTED if key not in named]
    return [_flat(entry, wrappers) for entry in entries]


def _flat(entry: Entry, wrappers: list[str]) -> Entry:
    for key in wrappers:
        if isinstance(inner := entry.get(key), dict):
            entry = inner | {name: value for name, value in entry.items() if name != key}
    return entry


def _has_numbers(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_numbers, value.values() if isinstance(value, dict) else value))
    return isinstance(value, int | float)


def _is_job(entry: Entry) -> bool:
    """Tell a job's record from a link, which has a source and a target or the like."""
    keys = list(entry)
    ends = end_columns(keys)
    return ends is None or is_machine(keys[ends[0]])
