"""Speaks to each user in their own words: a graph has edges and vertices, and a list has jobs.

A text that both may read is written once, in the words of graphs, and passed through `say`:

    say = vocabulary(instance)  # This is in `instance.py`, and gives `as_graph` or `as_jobs`.
    say("an edge of weight 5")  # For a job list, this is "a job of size 5".

Only our own words may pass through it, or a machine that is called `edge` would be renamed. A
user's text is added afterwards, or else stands in quotes, which are left alone.
"""

import re
from collections.abc import Callable

Say = Callable[[str], str]
JOB_WORDS = {
    "an edge": "a job",
    "edge": "job",
    "edges": "jobs",
    "vertex": "machine",
    "vertices": "machines",
    "proof ends": "proof ends",  # Here it is a verb.
    "end": "machine",
    "ends": "machines",
    "weight": "size",
    "weights": "sizes",
    "heaviest": "largest",
    "orientation": "assignment",
    "graph": "cluster",
}
QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
# The last alternative is the e of an edge's number, such as e7.
WORD = re.compile(rf"{QUOTED}|(?<![\w-])((?i:{'|'.join(JOB_WORDS)})\b|e(?=\d+\b))")


def as_graph(text: str) -> str:
    return text


def as_jobs(text: str) -> str:
    def replacement(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0]
        word = JOB_WORDS.get(match[1].lower(), "j")
        return word.capitalize() if match[1][0].isupper() else word

    return WORD.sub(replacement, text)
