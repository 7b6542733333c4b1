"""The state of each public type as plain data, and the way back.

A state's keys are the names of fields. To rename a field, raise the version and migrate its key in
`restore`. A field that an older state lacks gets its default. tests/stored/pickles/ has the proof.
"""

from dataclasses import fields
from typing import Any, TypeVar

from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.model.instance import Instance
from gbp2w.model.origin import Origin, SourceGraph, SourceTable
from gbp2w.model.rules import Rules
from gbp2w.model.solution import Solution
from proofs_checks.limits import Counts, LimitPrices, Limits, Spread
from proofs_checks.moves import MovePrices

State = dict[str, Any]
T = TypeVar("T")
PARTS = {"origin": Origin, "table": SourceTable, "graph": SourceGraph}
COLUMNS = ("carried", "copy_cells")
TUPLES = ("_move_prices", "_rules", "_limit_prices")
KINDS: dict[str, Any] = {
    "_move_prices": MovePrices,
    "_move_prices.limits": LimitPrices,
    "_limit_prices": LimitPrices,
    "_rules": Rules,
    "_rules.limits": Limits,
    "_rules.limits.spread": Spread,
    "_rules.limits.counts": Counts,
}
RAGGED = ("machines", "before_exclusion")


def state_of(value: Any) -> State:
    if isinstance(value, Instance):
        state = _fields_of(value)
        for part in PARTS:
            state |= _fields_of(state.pop(part))
        state |= {k: (state[k].offsets, state[k].items) for k in RAGGED if state[k] is not None}
        return state | {
            key: {k: (c.values, c.codes) for k, c in state[key].items()} for key in COLUMNS
        }
    if isinstance(value, Solution):
        return _fields_of(value) | {key: _as_tuples(getattr(value, key)) for key in TUPLES}
    story = value._story
    probes = [(p.target, str(p.step), p.result, p.events) for p in story.probes]
    return _fields_of(story) | {"problem": story.problem.unit, "probes": probes}


def _instance(state: State) -> Instance:
    state = state | {k: RaggedArray(*state[k]) for k in RAGGED if isinstance(state.get(k), tuple)}
    for key in COLUMNS:
        state[key] = {name: Column(*pair) for name, pair in state.get(key, {}).items()}
    return _made_of(Instance, state | {key: _made_of(kind, state) for key, kind in PARTS.items()})


def _solution(state: State) -> Solution:
    return _made_of(
        Solution, state | {key: _named(key, state[key]) for key in TUPLES if key in state}
    )


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if hasattr(value, "_fields") else value


def _named(key: str, values: Any) -> Any:
    """Undo `_as_tuples`. The kind of an inner tuple stands under its field's path."""
    if values is None or key not in KINDS:
        return values
    kind = KINDS[key]
    return kind(
        *(_named(f"{key}.{name}", x) for name, x in zip(kind._fields, values, strict=False))
    )


def _explanation(state: State) -> Any:
    """Rebuild an explanation. Of its problem, the state has only the unit."""
    from gbp2w.algorithm.scaling import scale
    from gbp2w.explanation.explanation import Explanation
    from gbp2w.explanation.story.recorder import Probe
    from gbp2w.explanation.story.story import Story

    problem = scale(state["solution"].instance)
    problem = problem.refined(int(problem.unit / state["problem"]))
    probes = [Probe(*probe) for probe in state["probes"]]
    return Explanation(_made_of(Story, state | {"problem": problem, "probes": probes}))


BUILDERS = {"Instance": _instance, "Solution": _solution, "Explanation": _explanation}


def _fields_of(value: Any) -> State:
    return {field.name: getattr(value, field.name) for field in fields(value)}


def _made_of(kind: type[T], state: State) -> T:
    return kind(**{f.name: state[f.name] for f in fields(kind) if f.name in state})  # type: ignore[arg-type]
