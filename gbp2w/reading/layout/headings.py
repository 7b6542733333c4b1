"""What the name of a column or an attribute says about its content."""

import re
from collections.abc import Sequence
from itertools import permutations

from gbp2w.core.units import unit_named
from gbp2w.errors import InputError, quoted

DIRECTIONS = [
    *(("u", "v"), ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest")),
    *(("source", "destination"), ("origin", "destination")),
]
# These pairs of whole headings hold a job's two machines.
END_NAMES = [
    *DIRECTIONS,
    ("fromnodeid", "tonodeid"),
    *(("fromnode", "tonode"), ("fromid", "toid"), ("sourceid", "targetid"), ("tail", "head")),
    *(
        (stem + first, stem + second)
        for stem in ("id", "node", "vertex", "machine", "replica", "server", "host", "end")
        for first, second in ("12", "ab")
    ),
]
# These words tell the two ends apart in names that are otherwise alike, as gene1 and gene2 are.
END_MARKS = [*DIRECTIONS, ("1", "2"), ("a", "b"), ("first", "second")]
WEIGHTS = {"weight", "weights", "w", "size", "duration", "cost", "length", "value", "work"}
# These headings say where a job is today.
ASSIGNMENTS = {"head", "current", "currenthost", "currentmachine", "currentserver", "currentnode"}
IDS = ("id", "edgeid", "name", "edgename", "edge", "label")
# These headings never stand above an end or a weight.
LABELS = {"", *IDS, *ASSIGNMENTS, "index", "key", "note", "notes", "comment", "description"}
LOADS = ("load", "loads", "dedicatedload", "dedicated", "q", "weight")
LABEL = re.compile(r"(job|task|shard|edge|row)(id|name|no|number)?|unnamed\d+")
# A job may be called any of these.
JOBS = {
    *("job", "task", "shard", "partition", "topic", "tablet", "chunk", "block", "segment", "file"),
    *("table", "volume", "object", "item", "dataset", "database", "query", "service", "vm"),
}
# A heading of only these words and `ROLES` names a machine, even beside two others.
MACHINES = {"machine", "host", "hostname", "server", "node", "worker", "broker", "disk", "replica"}
ROLES = {
    *("primary", "secondary", "tertiary", "first", "second", "third", "main", "preferred"),
    *("master", "slave", "leader", "follower", "backup", "standby", "spare", "mirror", "copy"),
    *("alternate", "alternative", "alt", "fallback", "failover", "replica", "option", "choice"),
}
CAPACITIES = {
    *("capacity", "capacities", "cap", "speed", "limit", "max", "maximum", "quota", "free"),
    *("available", "cores", "cpus", "slots", "throughput", "bandwidth"),
}
# These words of a heading say nothing about its column.
FILLERS = {"id", "ids", "name", "names", "no", "number", "list"}
ORDINAL = re.compile(r"\d+|[a-d]")
BRACKETS = re.compile(r"\((.*?)\)|\[(.*?)\]")
PUNCTUATION = re.compile(r"[\W_]")
WORD = re.compile(r"\d+|[A-Z]+s?(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
LONGEST = 200  # A cell of more characters is no heading.


def normalised(name: object) -> str:
    """Spell a heading without case, punctuation, or a unit in brackets."""
    return PUNCTUATION.sub("", BRACKETS.sub("", str(name)[:LONGEST].casefold()))


def words(name: object) -> list[str]:
    """Split a heading: `PrimaryHost_2 (id)` has the words primary, host and 2."""
    found = WORD.findall(BRACKETS.sub("", str(name)[:LONGEST]))
    return [word.casefold() for word in found if word.casefold() not in FILLERS]


def is_label(name: object) -> bool:
    """Tell whether it is neither an end nor a weight, whatever it holds."""
    return normalised(name) in LABELS or bool(LABEL.fullmatch(normalised(name)))


def is_job(name: object) -> bool:
    return len(found := words(name)) == 1 and found[0] in JOBS


def is_id_part(name: object) -> bool:
    """Tell whether it may help to name a job, as topic, partition and index do."""
    return is_job(name) or normalised(name) in (*IDS, "index")


def is_assignment(name: object) -> bool:
    return normalised(name) in ASSIGNMENTS


def is_plural(name: object) -> bool:
    return str(name).lower().endswith("s")


def id_column(names: Sequence[object]) -> int | None:
    jobs = [i for i, name in enumerate(names) if is_job(name)]
    plain_names = [normalised(name) for name in names]
    others = [plain_names.index(name) for name in IDS if name in plain_names]
    labelled = [i for i in jobs if is_label(names[i])]
    return next(iter(labelled + others + jobs), None)


def is_machine(name: object) -> bool:
    """Tell whether it is like host, Replicas, server_2 or Secondary Node."""
    named = [word.removesuffix("s") for word in words(name) if not ORDINAL.fullmatch(word)]
    return bool(named) and set(named) <= MACHINES | ROLES


def is_ranked(name: object) -> bool:
    """Tell whether it is one of several, as host2 and primary are, and replicas is not."""
    return any(ORDINAL.fullmatch(word) or word in ROLES - MACHINES for word in words(name))


def stem(name: object) -> list[str]:
    return [word for word in words(name) if not ORDINAL.fullmatch(word)]


def is_capacity(name: object) -> bool:
    return not CAPACITIES.isdisjoint(words(name))


def end_columns(row: Sequence[object]) -> tuple[int, int] | None:
    names = [normalised(cell) for cell in row]
    for u, v in END_NAMES:
        if u in names and v in names:
            return names.index(u), names.index(v)
    return None


def paired_columns(row: Sequence[object]) -> tuple[int, int] | None:
    """Find the only two names that differ as ends do, such as from_station and to_station."""
    marks = {mark for pair in END_MARKS for mark in pair}
    named = [
        (i, found) for i, name in enumerate(row[:LONGEST]) if marks & {*(found := words(name))}
    ]
    pairs = [
        (u, v)
        for (u, first), (v, second) in permutations(named, 2)
        if len(first) == len(second)
        and len(differing := [(a, b) for a, b in zip(first, second, strict=True) if a != b]) == 1
        and differing[0] in END_MARKS
    ]
    return pairs[0] if len(pairs) == 1 else None


def are_default_names(names: Sequence[object]) -> bool:
    """Tell whether a library gave them for want of any: 0, 1, 2 or V1, V2, V3 or the like."""
    listed = [normalised(name) for name in names]
    return len(listed) in (2, 3) and any(
        listed == [f"{prefix}{first + i}" for i in range(len(listed))]
        for prefix in ("", "v", "x", "f", "col", "column")
        for first in (0, 1)
    )


def weight_columns(names: Sequence[object]) -> list[int]:
    """Find the names that mean a weight. "weight" outranks "size", which outranks "size_gb"."""
    known = [i for i, name in enumerate(names) if normalised(name) in WEIGHTS]
    best = [i for i in known if normalised(names[i]) == "weight"]
    return best or known or [i for i, name in enumerate(names) if _trailing_unit(name)]


def unit_in(name: object) -> str | None:
    """Find the unit in `Size (GB)` or `size_gb`."""
    bracket = BRACKETS.search(str(name)[:LONGEST])
    return unit_named(bracket[1] or bracket[2] or "") if bracket else _trailing_unit(name)


def _trailing_unit(name: object) -> str | None:
    match = re.fullmatch(r"([a-z]+)[ _](?:in[ _])?([a-z]+)", str(name)[:LONGEST], re.IGNORECASE)
    return unit_named(match[2]) if match and match[1].casefold() in WEIGHTS else None


ALL_ALIKE = "all machines count as equally fast, unless their capacities are given in an option"


def refuse_capacity(name: object) -> None:
    """Refuse what a machine can hold, which is the opposite of what it holds already."""
    if is_capacity(name):
        raise InputError(
            f"{quoted(name)} is not a dedicated load, which is work that a machine has already: "
            f"{ALL_ALIKE}. If it is such work, call it 'load'"
        )
