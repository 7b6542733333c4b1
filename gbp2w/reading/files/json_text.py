"""JSON with its numbers kept exact."""

import json
from collections import Counter
from collections.abc import Callable
from typing import Any

from gbp2w.core import limits
from gbp2w.errors import InputError, quoted


def parse_json(text: str, parse_float: Callable[[str], object] = str) -> Any:
    """Parse the text. By default, a number that is not an integer stays text."""
    try:
        return json.loads(
            text, parse_float=parse_float, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: the JSON is damaged or cut off at column {error.colno} "
            f"({error.msg.lower().removesuffix(' at')})"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"a number is past the limit of {limits.SOLUTION_DIGITS} digits") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} stands twice in one object")
    return found
