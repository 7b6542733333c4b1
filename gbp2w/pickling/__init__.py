"""Pickles of the public types hold plain data, so that the classes behind them are free to change.

A pickle names the classes and the fields of all that it holds. So an `Instance`, a `Solution` and
an `Explanation` each pickle as one call of `restore`, with a version and a state that consists of
Python's and NumPy's own types. `plain_data` makes and reads those states. Pickles of releases up to
0.3.0 do name private classes; `old_releases` turns them into the same states.

Stored pickles name `restore`, so it must keep its name, its place and its parameters.
"""

from typing import Any

VERSION = 1


class PickledAsPlainData:
    def __reduce__(self) -> tuple[Any, ...]:
        from gbp2w.pickling.plain_data import state_of

        return restore, (type(self).__name__, VERSION, state_of(self))

    def __setstate__(self, fields: dict[str, Any]) -> None:
        """Take the fields in an old release's pickle. Newer pickles never call this."""
        from gbp2w.pickling.old_releases import plain_state

        kind = type(self).__name__
        vars(self).update(vars(restore(kind, 1, plain_state(kind, fields))))


def restore(kind: str, version: int, state: dict[str, Any]) -> Any:
    """Make an object of the public class `kind`. A change of the states is migrated here."""
    from gbp2w.pickling.plain_data import BUILDERS

    if version > VERSION:
        raise ValueError(f"this {kind} was pickled by a later release of gbp2w")
    return BUILDERS[kind](state)
