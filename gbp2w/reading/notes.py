"""What the user is told about how an input was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gbp2w.errors import printable
from gbp2w.reading.messages import Clause, Message, Wording

MOST_LISTED = 8  # names in one line of the summary


@dataclass
class Notes:
    """`facts` and `left_out` go into the summary's first line."""

    facts: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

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

    def worded_warnings(self, wording: Wording) -> tuple[str, ...]:
        return tuple(map(wording.render, self.warnings))
