"""What a user is told about an input: errors, warnings, and facts on how it was read.

Advice names options, and an option is spelled `--weight size` on the command line but
`weight="size"` in Python. So a message stays data until it leaves the package. It is a tuple of
clauses, the cause and then any advice, and a clause with options in it is a `Phrase`:

    raise ReadError("column 3 has no numbers", Phrase("give {}", Option("weight", "size")))

A `Wording` then spells the options, and drops advice on options that its user does not have.
Before that, `advice.py` tries whether the options help.
"""

import json
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from gbp2w.errors import InputError, counted, printable
from gbp2w.model.vocabulary import QUOTED, Say, as_graph

# Warnings are of one kind if they differ only in what this matches.
QUOTED_OR_NUMBER = re.compile(rf"{QUOTED}|\d+")
MOST_LISTED = 8  # One line of the summary lists at most this many names.


class Option(NamedTuple):
    """A reading option, with a `value` that can be pasted, or a `hint` at one, or neither."""

    name: str
    value: str | bool | None = None
    hint: str = ""

    def as_flag(self) -> str:
        flag = f"--{'no-' if self.value is False else ''}{self.name.replace('_', '-')}"
        shown = shlex.quote(self.value) if isinstance(self.value, str) else self.hint
        return f"{flag} {shown}" if shown else flag

    def as_keyword(self) -> str:
        if isinstance(self.value, str):
            return f"{self.name}={json.dumps(self.value, ensure_ascii=False)}"
        return f"{self.name}={'' if self.value is None else self.value}"


Options = tuple[Option, ...]  # These options are to be given together.


class Phrase:
    """Text with a {} for each of its parts, some of which are options."""

    def __init__(self, template: str, *parts: Option | Options | str) -> None:
        self.template = template
        self.parts = [(part,) if isinstance(part, Option) else part for part in parts]


Clause = str | Phrase
Message = tuple[Clause, ...]  # The cause comes first, and then any advice.


@dataclass(frozen=True)
class Wording:
    """How options are spelled to a user, and which ones that user has."""

    as_keywords: bool
    available: frozenset[str] | None = None  # None stands for all options.

    def render(self, message: Message) -> str:
        cause, *advice = message
        text = self._clause(cause)
        for clause in map(self._clause, filter(self._can_be_followed, advice)):
            text += f" {clause[0].upper()}{clause[1:]}" if text.endswith("?") else f"; {clause}"
        return text

    def _can_be_followed(self, advice: Clause) -> bool:
        if isinstance(advice, str) or self.available is None:
            return True
        groups = (part for part in advice.parts if isinstance(part, tuple))
        return all(option.name in self.available for group in groups for option in group)

    def _clause(self, clause: Clause) -> str:
        if isinstance(clause, str):
            return clause
        return clause.template.format(*map(self._part, clause.parts))

    def _part(self, part: Options | str) -> str:
        if isinstance(part, str):
            return part
        if self.as_keywords:
            # A flag can be repeated, but a keyword takes a list.
            groups = [[each for each in part if each.name == option.name] for option in part]
            return ", ".join(dict.fromkeys(map(_as_one_keyword, groups)))
        return " ".join(option.as_flag() for option in part)


def _as_one_keyword(options: list[Option]) -> str:
    if len(options) == 1:
        return options[0].as_keyword()
    return f"{options[0].name}={json.dumps([each.value for each in options], ensure_ascii=False)}"


AS_FLAGS = Wording(as_keywords=False)
AS_KEYWORDS = Wording(as_keywords=True)
# A solution or a start is read without options.
NO_OPTIONS = Wording(as_keywords=False, available=frozenset())


class ReadError(InputError):
    """An `InputError` that is not yet worded. Its arguments are a `Message`."""

    def __str__(self) -> str:
        return AS_FLAGS.render(self.args)


def prefixed(prefix: str, message: Message) -> Message:
    cause, *advice = message
    if isinstance(cause, str):
        return prefix + cause, *advice
    return Phrase("{}" + cause.template, prefix, *cause.parts), *advice


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Put a place, such as "line 3", before any complaint."""
    try:
        yield
    except InputError as error:
        raise ReadError(*prefixed(f"{place}: ", error.args)) from None


@contextmanager
def worded(wording: Wording) -> Iterator[None]:
    """Turn any complaint into a plain `InputError`."""
    try:
        yield
    except ReadError as error:
        raise InputError(wording.render(error.args)) from None


HEADER, NO_HEADER = Option("header", True), Option("header", False)
COMMENTS, NO_COMMENTS = Option("comments", True), Option("comments", False)
UNWEIGHTED = Option("unweighted", True)


@dataclass
class Notes:
    """`facts` and `left_out` go into the summary's line `read`."""

    facts: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    say: Say = as_graph  # This changes once a table is known to be a job list.

    def warn(self, cause: Clause, *advice: Clause) -> None:
        self.warnings.append((cause, *advice))

    def leave_out(self, what: str, names: Sequence[object]) -> None:
        if names:
            plural = "s" if len(names) > 1 else ""
            listed = ", ".join(printable(name)[:40] for name in names[:MOST_LISTED])
            more = f" and {len(names) - MOST_LISTED:,} more" if len(names) > MOST_LISTED else ""
            self.left_out.append(f"{what}{plural} {listed}{more}")

    def description(self) -> str:
        left_out = f"; left out: {'; '.join(self.left_out)}" if self.left_out else ""
        return ", ".join(self.facts) + left_out

    def worded_warnings(self, wording: Wording = NO_OPTIONS) -> tuple[str, ...]:
        return tuple(map(wording.render, self.counted_warnings()))

    def counted_warnings(self) -> list[Message]:
        """Give the first warning of each kind, with a count of the others."""
        kinds: dict[str, list[Message]] = {}
        for warning in self.warnings:
            kinds.setdefault(QUOTED_OR_NUMBER.sub("", AS_FLAGS.render(warning[:1])), []).append(
                warning
            )
        return [
            (*first, f"likewise {counted(len(others), 'more time')}") if others else first
            for first, *others in kinds.values()
        ]
