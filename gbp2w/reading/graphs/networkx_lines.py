"""networkx's edge lists: `a b {'weight': 3}`. Its own reader would cut a name at `#`."""

import ast
import re
import warnings
from functools import cache

from gbp2w.errors import InputError, counted, quoted
from gbp2w.reading.files.lines import numbered_lines
from gbp2w.reading.graphs.attributed import Attributed, Values
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable

TUPLE = r"\((?:[^()]|\([^()]*+\))*+\)"
# A line has words or tuples between spaces; or else any names between tabs, commas or semicolons.
LINES = [
    re.compile(rf"({TUPLE}|[^\s,]++)[ \t,]++({TUPLE}|[^\s,]++)[ \t,]++(\{{.*)"),
    re.compile(rf"({TUPLE})[ \t]++({TUPLE})(?:[ \t]++(\S+))?"),
    *(re.compile(rf"([^{mark}]++){mark}([^{mark}]++){mark}(\{{.*)") for mark in "\t,;"),
]
NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
LONGEST_DICT = 10_000


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    graph, parse, comments = Attributed(), cache(_attributes), 0
    for number, whole_line in numbered_lines(text):
        line = whole_line.strip()
        match = next(filter(None, (pattern.fullmatch(line) for pattern in LINES)), None)
        if line.startswith(("#", "%")) and (options.comments or not match or line[1] == " "):
            comments += 1
        elif match and (attributes := parse(match[3])) is not None:
            graph.add_edge(match[1].strip(), match[2].strip(), attributes, number)
        elif line:
            raise InputError(
                f"line {number}: {quoted(line)} is not like a b {{'weight': 3}}; "
                "names with spaces need tabs between them"
            )
    if comments:
        notes.facts.append(f"{counted(comments, 'comment line')} skipped")
    return graph.to_jobs(options, notes)


def _attributes(text: str | None) -> Values | None:
    if text is None or not text.startswith("{"):
        return {} if text is None else {"weight": text}
    if len(text) > LONGEST_DICT:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(NUMPY_SCALAR.sub(r"\1", text))
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return None
    return {str(key): item for key, item in value.items()} if isinstance(value, dict) else None
