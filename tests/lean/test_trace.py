"""Real runs of the Python, as traces and as plans, are held to the definitions in Lean."""

import json
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.budget import Budget
from gbp2w.explanation.story.story import record_story
from gbp2w.explanation.story.trace import Trace
from gbp2w.run.settings import Settings
from gbp2w.testing.strategies import STEPS, decisions
from gbp2w.write.plain import plain_rows, write_plain
from tests.lean.checkers import ACCEPTED, REJECTED, run
from tests.plan.test_rules import READ, cases
from tests.support.runs import ENGINES, ROOT, examples, on_engine


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("traces")


def plain(folder, rows):
    path = folder / "plain.csv"
    path.write_text("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows))
    return path


def saved(folder, document, name="run.json"):
    (folder / name).write_text(json.dumps(document))
    return folder / name


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("step", STEPS)
def test_every_run_of_the_python_is_a_run_by_the_definition(program, folder, step, engine):
    outcomes = Counter()

    @settings(examples(0.3))
    @given(decisions(step), st.sampled_from([1, 10**20]))
    def check(case, unit):
        path = plain(folder, [(u, v, weight * unit) for u, v, weight in case[0]])
        for target in (None, case[1] * unit):
            trace = Trace("search" if target is None else "decision")
            with on_engine(engine):
                record_story(gbp2w.read(path), target, Settings("paper"), Budget(), trace=trace)
            result = run(program, path, "--trace", saved(folder, trace.document))
            assert result.returncode == ACCEPTED, result.stdout + result.stderr
            outcomes.update((p["step"], "heads" in p) for p in trace.document["probes"])

    check()
    assert outcomes[step, True]
    assert outcomes[step, False]


def test_an_illegal_move_is_rejected_at_that_move_though_the_answer_is_the_same(
    program, folder, cli
):
    instance, path = ROOT / "examples/step5-3.csv", folder / "run.json"
    assert cli("explain", instance, "--trace", path).status == 0
    cli("convert", instance, "-o", folder / "plain.csv")
    assert run(program, folder / "plain.csv", "--trace", path).returncode == ACCEPTED
    document = json.loads(path.read_text())
    (moves,) = (probe["moves"] for probe in document["probes"] if "moves" in probe)
    moves.sort(key=lambda move: move["kind"] != "rotation")
    result = run(program, folder / "plain.csv", "--trace", saved(folder, document))
    assert result.returncode == REJECTED
    assert "move 1, a rotation" in result.stdout


def test_a_trace_is_complete_at_a_size_that_the_story_only_sums_up(program, folder, cli):
    instance, path = folder / "large.csv", folder / "run.json"
    cli("generate", "planted", "--edges", 2000, "--weights", "100,701", "-o", instance)
    assert cli("explain", instance, "--trace", path).status == 0
    assert run(program, instance, "--trace", path).returncode == ACCEPTED


@settings(examples(0.5))
@given(decisions(), st.sampled_from([None, "20%"]))
def test_every_plan_of_the_python_is_accepted_with_its_start(program, folder, case, gap):
    path, start = plain(folder, case[0]), [str(u) for u, _, _ in case[0]]
    plan = saved(folder, gbp2w.solve(gbp2w.read(path), start=start, gap=gap).to_dict())
    result = run(program, path, plan, "--start", saved(folder, start, "start.json"))
    assert (result.returncode, result.stderr) == (ACCEPTED, "")


@settings(examples(0.2))
@given(cases(st.integers(0, 9)))
def test_every_plan_under_rules_is_accepted_too(program, folder, case):
    plan = gbp2w.solve(case[0], **READ, **case[1])
    with (folder / "plain.csv").open("w", encoding="utf-8", newline="") as file:
        write_plain(plain_rows(plan.instance), len(plan.instance), file)
    start = saved(folder, plan.start_heads, "start.json")
    result = run(program, folder / "plain.csv", saved(folder, plan.to_dict()), "--start", start)
    assert (result.returncode, result.stderr) == (ACCEPTED, "")
