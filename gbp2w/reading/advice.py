"""Tries advice before it is given.

Each stage words its advice from what it can see, and cannot know what the later stages will say.
So before a message leaves the package, the input is read again with each set of options that it
advises. Options that then give no doubt are kept. If they lead to a further message, its first
advice is added and tried in turn. So `--ticks`, which stops at a column of hours, becomes
`--ticks --weight hours`. Options that lead nowhere are only named.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from gbp2w.errors import InputError
from gbp2w.model.instance import Instance, with_origin
from gbp2w.reading.messages import (
    Clause,
    Message,
    Notes,
    Option,
    Options,
    Phrase,
    ReadError,
    Wording,
)
from gbp2w.reading.options import ReadOptions, one_or_many

Reader = Callable[[ReadOptions, Notes], Instance]
MOST_ADDITIONS = 5  # Advice is extended this often, before it is given up.
REPEATABLE = ("where", "exclude")


def read_with_tried_advice(read: Reader, options: ReadOptions, wording: Wording) -> Instance:
    """Read an instance, and word its warnings or its refusal."""
    notes, trials = Notes(), _Trials(read, options)
    try:
        instance = read(options, notes)
    except ReadError as error:
        raise InputError(wording.render(trials.checked(error.args))) from None
    warnings = [wording.render(trials.checked(each)) for each in notes.counted_warnings()]
    description = instance.origin.description or notes.description()
    if not warnings and description == instance.origin.description:
        return instance
    return with_origin(
        instance, description=description, warnings=(*instance.origin.warnings, *warnings)
    )


class _Trials:
    def __init__(self, read: Reader, options: ReadOptions) -> None:
        # Caching a method would make a reference cycle, which keeps the whole file in memory.
        self._first_doubt = cache(partial(_first_doubt, read, options))

    def checked(self, message: Message) -> Message:
        """Return the message with only the advice that has worked."""
        cause, *advice = message
        return cause, *filter(None, map(self._checked_clause, advice))

    def _checked_clause(self, clause: Clause) -> Clause | None:
        if isinstance(clause, str) or not (offered := _offers(clause)):
            return clause
        working = {each: found for each in offered if (found := self._completed(each))}
        if len(working) == len(offered):
            parts = (p if isinstance(p, str) else working.get(p, p) for p in clause.parts)
            return Phrase(clause.template, *parts)
        if working:
            return Phrase("give {}", next(iter(working.values())))
        # The case that it speaks of may still be the user's, so its options are named. A flag has
        # no other value to try.
        names = dict.fromkeys(o.name for o in offered[0] if isinstance(o.value, str))
        if not names or len(offered) > 1:
            return None
        unvalued = tuple(map(Option, names))
        before, _, after = clause.template.rpartition("{}")
        template = f"{before}your own value for {', '.join(['{}'] * len(names))}{after}"
        return (
            Phrase(template, *clause.parts[:-1], *unvalued)
            if clause.parts[-1] == offered[0]
            else None
        )

    def _completed(self, advised: Options) -> Options | None:
        """Return these options, with any more that they need to leave no doubt; or else None."""
        for _ in range(MOST_ADDITIONS + 1):
            if (doubt := self._first_doubt(advised)) is None:
                return advised
            more = next((each for clause in doubt[1:] for each in _offers(clause)), ())
            # The numbers in an advised weight map are only an example, so nothing builds on them.
            if set(more) <= set(advised) or "weight_map" in (advised[0].name, more[0].name):
                break
            replaced = {option.name for option in more} - set(REPEATABLE)
            advised = (*(each for each in advised if each.name not in replaced), *more)
        return None


def _first_doubt(read: Reader, options: ReadOptions, advised: Options) -> Message | None:
    """Read again with the advised options added, and return the refusal or the first warning."""
    notes = Notes()
    for name, value, _ in advised:
        if not str(value).isprintable():
            return ("it could not be pasted",)
        earlier = one_or_many(getattr(options, name)) if name in REPEATABLE else None
        options = replace(options, **{name: value if earlier is None else [*earlier, value]})  # type: ignore[arg-type]
    try:
        read(options, notes)
    except InputError as error:
        return error.args
    return notes.warnings[0] if notes.warnings else None


def _offers(clause: Clause) -> list[Options]:
    """List the sets of options in a clause that can be pasted as they are."""
    groups = () if isinstance(clause, str) else clause.parts
    return [g for g in groups if not isinstance(g, str) and all(o.value is not None for o in g)]
