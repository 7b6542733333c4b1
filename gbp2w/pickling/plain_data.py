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
from gbp2w.model.solution import Solution
from proofs_checks.moves import MovePrices

State = dict[str, Any]
T = TypeVar("T")
PARTS = {"origin": Origin, "table": SourceTable, "graph": SourceGraph}
RAGGED = ("machines", "before_exclusion")


def state_of(value: Any) -> State:
    if isinstance(value, Instance):
        state = _fields_of(value)
        for part in PARTS:
            state |= _fields_of(state.pop(part))
        state |= {k: (state[k].offsets, state[k].items) for k in RAGGED if state[k] is not None}
        return state | {"carried": {k: (c.values, c.codes) for k, c in state["carried"].items()}}
    if isinstance(value, Solution):
        prices = value._move_prices
        return _fields_of(value) | {"_move_prices": prices and tuple(prices)}
    story = value._story
    probes = [(p.target, str(p.step), p.result, p.events) for p in story.probes]
    return _fields_of(story) | {"problem": story.problem.unit, "probes": probes}


def _instance(state: State) -> Instance:
    state = state | {k: RaggedArray(*state[k]) for k in RAGGED if isinstance(state.get(k), tuple)}
    state["carried"] = {name: Column(*pair) for name, pair in state["carried"].items()}
    return _made_of(Instance, state | {key: _made_of(kind, state) for key, kind in PARTS.items()})


def _solution(state: State) -> Solution:
    prices = state.get("_move_prices")
    return _made_of(Solution, state | {"_move_prices": prices and MovePrices(*prices)})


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
