"""JSON: nodes and links as networkx, d3, graphology and Cytoscape write them, or job records."""

import json
from typing import Any

from gbp2w.core.rationals import typed_number
from gbp2w.errors import InputError, quoted
from gbp2w.formats.cells.headings import end_columns, is_machine
from gbp2w.formats.files.json_text import parse_json
from gbp2w.formats.graphs.attributed import Attributed
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.edges import read_table
from gbp2w.formats.tables.table import records_table
from gbp2w.model.instance import Instance, with_origin

Entry = dict[str, Any]
LISTS = ("links", "edges", "jobs")
WRAPPERS = ("elements", "graph")  # under which some programs put the lists
NESTED = ("attributes", "data", "properties", "metadata")  # and an entry's values
NODE_KEYS = ("id", "key", "name", "label")


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    nodes, links = _lists(parse_json(text, typed_number), notes)
    if links and not nodes and (options.columns is not None or _is_job_record(links[0])):
        notes.facts.insert(0, "JSON records")
        return read_table(records_table(links), options, notes)
    notes.facts.insert(0, "node-link JSON")
    graph = Attributed(unit="edge")
    names: dict[object, str] = {}  # by value, so that the end 2.0 is the node 2
    keys = [_end_keys(link, number) for number, link in enumerate(links, 1)]
    ends = {
        _name(link[key], "an edge") for link, two in zip(links, keys, strict=True) for key in two
    }
    node_key = _node_key(nodes, ends)
    for i, node in enumerate(nodes):
        name = _name(value := node.get(node_key, i), f"node {i + 1}")
        graph.add_vertex(name, _values(node, "id"), f"node {i + 1}")
        if type(value) in (int, float):
            names[value] = name
    by_position = {str(i): str(name) for i, name in enumerate(graph.vertices)}
    if not nodes or ends & graph.vertices.keys() or not ends <= by_position.keys():
        by_position = {}
    else:
        notes.facts.append("ends given as positions among the nodes")

    def vertex(value: Any) -> str:
        name = _name(value, "an edge")
        if by_position:
            return by_position[name]
        is_number = type(value) in (int, float) and name not in graph.vertices
        return names.setdefault(value, name) if is_number else name

    for number, (link, two) in enumerate(zip(links, keys, strict=True), 1):
        graph.add_edge(vertex(link[two[0]]), vertex(link[two[1]]), _values(link, *two), number)
    if (
        node_key != "id"
        and all(node_key in node for node in nodes)
        and ends <= graph.vertices.keys()
    ):
        graph.named_by = node_key
    instance = graph.to_instance(options, notes)
    return with_origin(instance, edge_keys=[values.get("key") for values in graph.attributes])


def _lists(document: Any, notes: Notes) -> tuple[list[Entry], list[Entry]]:
    if isinstance(document, list):
        document = {"edges": document}
    if not isinstance(document, dict):
        document = {}
    if document.keys().isdisjoint(LISTS):
        inner = (document.get(key) for key in WRAPPERS)
        document = next((d for d in inner if isinstance(d, dict) and d.keys() & LISTS), document)
    present = [key for key in LISTS if key in document]
    if not present:
        is_solution = document.keys() & {"heads", "certificate"}
        hint = "; it looks like a solution, which goes after the instance" if is_solution else ""
        raise InputError(f"it is JSON, but has no list of 'links' or 'edges'{hint}")
    key, *others = [key for key in present if document[key]] or present[:1]
    if others:
        raise InputError(f"it has both {quoted(key)} and {quoted(others[0])}; keep one")
    unused = [name for name, value in document.items() if value and isinstance(value, list | dict)]
    unused = [name for name in unused if name not in (key, "nodes")]
    notes.leave_out("key", unused)
    for name in unused:
        if name == "loads" or (is_machine(name) and _has_numbers(document[name])):
            notes.warnings.append(
                f"the key {quoted(name)} is left out; for dedicated loads, give each node a "
                "'load', or --loads"
            )
    nodes = document.get("nodes", [])
    if isinstance(nodes, dict) and all(isinstance(node, dict) for node in nodes.values()):
        nodes = [{**node, "id": name} for name, node in nodes.items()]
    if isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    for name, entries in (("nodes", nodes), (key, document[key])):
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            example = '{"id": "a"}' if name == "nodes" else '{"source": "a", "target": "b"}'
            raise InputError(f"{quoted(name)} must be a list of objects, such as {example}")
    return list(map(_flat, nodes)), list(map(_flat, document[key]))


def _has_numbers(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_numbers, value.values() if isinstance(value, dict) else value))
    return isinstance(value, int | float)


def _flat(entry: Entry) -> Entry:
    for key in NESTED:
        if isinstance(inner := entry.get(key), dict):
            entry = inner | {name: value for name, value in entry.items() if name != key}
    return entry


def _is_job_record(link: Entry) -> bool:
    keys = list(link)
    ends = end_columns(keys)
    return any(map(is_machine, keys)) if ends is None else is_machine(keys[ends[0]])


def _end_keys(link: Entry, number: int) -> tuple[str, str]:
    keys = list(link)
    if "source" in link and "target" in link:
        found = "source", "target"
    elif at := end_columns(keys):
        found = keys[at[0]], keys[at[1]]
    else:
        raise InputError(f"edge {number}: it needs a 'source' and a 'target'")
    for key in found:
        _name(link[key], f"edge {number}")
    return found


def _node_key(nodes: list[Entry], ends: set[str]) -> str:
    """The key that the ends refer to. A node that lacks it is known by its position."""
    if any("id" in node for node in nodes) or ends <= set(map(str, range(len(nodes)))):
        return "id"
    found = (k for k in NODE_KEYS if any(k in node and str(node[k]) in ends for node in nodes))
    return next(found, "id")


def _name(value: Any, place: str) -> str:
    """Names are text, as from every other file. networkx writes a tuple as a list."""
    if value is None or isinstance(value, dict):
        raise InputError(f"{place}: {quoted(value)} is not the name of a node")
    return str(tuple(value) if isinstance(value, list) else value)


def _values(entry: Entry, *but: str) -> Entry:
    return {
        key: json.dumps(value) if isinstance(value, list | dict) else value
        for key, value in entry.items()
        if key not in but
    }
