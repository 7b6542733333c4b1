"""Writes the solution document: the same text as `json.dumps(solution.to_dict())`, but sooner."""

import json
from collections.abc import Hashable, Sequence
from typing import TextIO

from gbp2w.core.column import Column
from gbp2w.model.solution import Solution, document_of
from gbp2w.write.rows import joined


def write_json(solution: Solution, file: TextIO) -> None:
    file.write("{")
    for place, (key, value) in enumerate(document_of(solution).items()):
        file.write((", " if place else "") + json.dumps(key) + ": ")
        if isinstance(value, Column):
            _write_names(value, file)
        else:
            file.write(json.dumps(value))
    file.write("}\n")


def _write_names(names: Column, file: TextIO) -> None:
    """Write a list, but spell each machine's name only once, and not for each of its jobs."""
    file.write("[")
    for place, block in enumerate(joined([names.converted(_spelled)], between="", end=", ")):
        file.write((", " if place else "") + block.removesuffix(", "))
    file.write("]")


def _spelled(names: Sequence[Hashable]) -> list[str]:
    # JSON escapes a line end within a name, so one can stand between the names.
    return json.dumps(list(names), separators=("\n", ""))[1:-1].split("\n")
