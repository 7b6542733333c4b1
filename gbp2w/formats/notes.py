"""What the user is told about how an input was read."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from gbp2w.errors import InputError, printable
from gbp2w.model.instance import Instance, with_origin

MOST_LISTED = 8  # names in one line of the summary
# Quoted text is the user's own, and is matched only so that it is passed over.
FLAG = re.compile(
    r"""(?<!\w)(?:'[^']*'|"[^"]*")|--(no-)?([a-z][a-z-]*)(?: ([A-Z][A-Z,]+\b)| ([.,])(?!\w))?"""
)
SWITCHES = ("unweighted", "merge_directions", "header", "comments")


@dataclass
class Notes:
    """`facts` and `left_out` go into the summary's first line."""

    facts: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def leave_out(self, kind: str, names: Sequence[object]) -> None:
        if names:
            plural = "s" if len(names) > 1 else ""
            listed = ", ".join(printable(name)[:40] for name in names[:MOST_LISTED])
            more = f" and {len(names) - MOST_LISTED:,} more" if len(names) > MOST_LISTED else ""
            self.left_out.append(f"{kind}{plural} {listed}{more}")

    def attach(self, instance: Instance) -> Instance:
        description = ", ".join(self.facts)
        if self.left_out:
            description += "; left out: " + "; ".join(self.left_out)
        return with_origin(instance, description=description, warnings=tuple(self.warnings))


def with_keywords(message: str) -> str:
    """Messages are written with the command line's flags. This names Python's keywords instead."""

    def keyword(match: re.Match[str]) -> str:
        negated, flag, _, mark = match.groups()
        if flag is None:
            return match[0]
        name = flag.replace("-", "_")
        if name in SWITCHES:
            return f"{name}={not negated}{match[0].partition(flag)[2]}"
        return f'{name}="{mark}"' if mark else f"{name}="

    message = re.sub(r"--format ([a-z]+)\b", r'format="\1"', message)
    message = re.sub(r"--columns ([\d,]+\d)", r'columns="\1"', message)
    return FLAG.sub(keyword, message)


def without_flags(message: str) -> str:
    """For a file that no option applies to: the clauses that advise one are dropped."""
    cause, *advice = message.split("; ")
    kept = [part for part in advice if not any(match[2] for match in FLAG.finditer(part))]
    return "; ".join([cause, *kept])


@contextmanager
def reworded(notes: Notes, reword: Callable[[str], str]) -> Iterator[None]:
    """Applies to the complaints and the warnings of a reading."""
    try:
        yield
    except InputError as error:
        raise InputError(reword(str(error))) from None
    notes.warnings[:] = map(reword, notes.warnings)
