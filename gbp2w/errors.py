"""The error that a user can act on, and helpers for wording messages."""

import reprlib
from collections.abc import Sequence


class InputError(ValueError):
    """The instance, the solution or an option cannot be used. The message says where and why.

    Examples
    --------
    >>> import gbp2w
    >>> try:
    ...     gbp2w.decide([("a", "b", 5)], -1)
    ... except gbp2w.InputError as error:
    ...     print(error)
    the target -1 is negative
    """


def quoted(value: object, most: int = 40) -> str:
    """A value from the input, made safe and short enough for a one-line message."""
    text = repr(value) if isinstance(value, str) else reprlib.repr(value)
    return text if len(text) <= most else f"{text[: most - 4]}...{text[-1]}"


def printable(name: object) -> str:
    """A name as text that cannot steer a terminal or break a line."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(name))


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(words: Sequence[str], joint: str = "and") -> str:
    """As in a sentence: `a`, `a and b`, or `a, b and c`."""
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)
