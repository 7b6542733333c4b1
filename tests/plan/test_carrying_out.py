"""A plan knows its jobs, comes in a safe order, and is held against the cluster."""

import csv
import json
import pickle
from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.support.runs import ROOT

HEADER = "shard,host,port,role,keys\n"
BEFORE = HEADER + "s1,h1,1,master,5\ns1,h2,2,replica,5\ns2,h1,3,master,4\ns2,h3,4,replica,4\n"
READ = ["--id", "shard", "--machines", "host", "--weight", "keys"]
TODAY = [*READ, "--current", "role=master"]
JOBS = st.lists(st.tuples(st.permutations("abcd"), st.integers(1, 9)), min_size=1, max_size=7)


def records(jobs):
    return [
        {"job": f"j{at}", "on": own[: 2 + at % 2], "size": size, "today": own[0]}
        for at, (own, size) in enumerate(jobs)
    ]


def after(plan):
    """The dump once the plan is carried out: in another order, and with sizes that have drifted."""
    rows = [line.split(",") for line in reversed(BEFORE.splitlines()[1:])]
    heads = dict(zip(plan["ids"], plan["heads"], strict=True))
    return HEADER + "".join(
        f"{shard},{host},{port},{'master' if heads[shard] == host else 'replica'},{int(keys) + 1}\n"
        for shard, host, port, _, keys in rows
    )


@given(JOBS, st.randoms(), st.sampled_from(["auto", "branch"]))
def test_an_answer_and_its_proofs_fit_the_jobs_in_any_order(jobs, random, method):
    options = {"id": "job", "machines": "on", "current": "today"}
    plan = gbp2w.solve(records(jobs), method=method, **options)
    shuffled = [row | {"on": row["on"][::-1]} for row in random.sample(records(jobs), len(jobs))]
    verdict = gbp2w.verify(shuffled, plan.to_dict(), **options)
    assert (verdict.ok, verdict.lower_bound, verdict.warnings) == (True, plan.lower_bound, ())
    again = gbp2w.solve(shuffled, start=plan.to_dict(), max_moves=0, **options)
    assert again.loads == plan.loads


def test_a_proof_by_cases_follows_each_jobs_machines():
    instance = gbp2w.read(ROOT / "examples/cases.csv")
    rows = [{"job": at, "on": on, "size": size} for at, (on, size) in enumerate(instance.jobs())]
    answer = gbp2w.solve(rows, id="job", machines="on", method="branch")
    turned = [row | {"on": row["on"][::-1]} for row in rows[::-1]]
    assert answer.cases
    assert gbp2w.verify(turned, answer, id="job", machines="on").status == "optimal"


def test_an_answer_without_ids_is_matched_by_position_with_a_warning(file):
    instance = gbp2w.read(file(BEFORE), id="shard", machines="host", weight="keys")
    document = {k: v for k, v in gbp2w.solve(instance).to_dict().items() if k != "ids"}
    assert "has no ids" in gbp2w.verify(instance, document).warnings[0]
    assert "has no ids" in gbp2w.solve(instance, start=document).warnings[0]


@given(JOBS)
def test_the_order_keeps_within_the_makespan_before_wherever_any_order_does(jobs):
    plan = gbp2w.solve(records(jobs), id="job", machines="on", current="today")

    def peak(changes):
        loads, highest = Counter(), plan.start_makespan
        for own, size in jobs:
            loads[own[0]] += size
        for _, source, target, size in changes:
            loads.update({source: -size, target: size})
            highest = max(highest, loads[target])
        return highest

    assert sorted(plan.ordered_changes) == sorted(plan.changes)
    if min(map(peak, permutations(plan.changes))) == plan.start_makespan:
        assert peak(plan.ordered_changes) == plan.start_makespan


def test_a_peak_that_no_order_avoids_is_named(cli, file):
    text = "job,size,m1,m2,now\nx,6,a,b,a\ny,5,a,b,b\nz,4,a,a,a\nw,3,b,b,b\n"
    result = cli("solve", file(text), "--machines", "m1,m2", "--current", "now")
    assert "peak         14 on b" in result.out


def test_the_moves_name_the_chosen_copy(cli, file, tmp_path):
    for name in ("moves.json", "moves.csv", "moves.xlsx"):
        assert (
            cli("solve", file(BEFORE), *TODAY, "--exclude", "h3", "--moves", tmp_path / name).status
            == 0
        )
    move = {"shard": "s1", "from": "h1", "to": "h2", "size": 5, "port": "2", "role": "replica"}
    assert json.loads((tmp_path / "moves.json").read_text()) == [move]
    assert list(csv.DictReader((tmp_path / "moves.csv").read_text().splitlines())) == [
        move | {"size": "5"}
    ]
    assert cli("solve", file(BEFORE), *READ, "--moves", tmp_path / "none.csv").status == 2


def test_the_copies_survive_a_pickle(file):
    instance = gbp2w.read(file(BEFORE), id="shard", machines="host", weight="keys")
    assert pickle.loads(pickle.dumps(instance)).table.copy_cells["port"].cells() == list("1234")


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_a_plan_is_confirmed_only_once_it_is_carried_out(cli, file, tmp_path, name):
    before, plan = file(BEFORE), tmp_path / name
    document = json.loads(cli("solve", before, *TODAY, "-o", plan, "--json").out)
    done = file(after(document), "after.csv")
    early = cli("verify", before, plan, *TODAY, "--applied")
    assert (early.status, "is on 'h1', not 'h" in early.out) == (1, True)
    assert cli("verify", done, plan, *TODAY, "--applied").status == 0
    lacking = file(
        "".join(line for line in after(document).splitlines(True) if "s2" not in line), "less.csv"
    )
    assert "is missing" in cli("verify", lacking, plan, *TODAY, "--applied").out
    assert [cli("verify", dump, *TODAY, "--max-load", 6).status for dump in (before, done)] == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("today", "marks", "fault"),
    [("n2", "n1,False", "made from another start"), ("n2", "n2,False", "not marked as moved")],
)
def test_marks_that_do_not_lead_to_the_heads_are_rejected(cli, file, today, marks, fault):
    dump = file(f"job,size,host1,host2,current\na,4,n1,n2,{today}\n")
    plan = file(f"job,head,previous_head,moved\na,n1,{marks}\n", "plan.csv")
    result = cli("verify", dump, plan, "--current", "current")
    assert (result.status, fault in result.out) == (1, True)


def test_a_json_plan_from_another_start_is_called_that():
    plan = gbp2w.solve([("a", "b", 1)] * 2, start=["a", "a"])
    assert "another start" in gbp2w.verify([("a", "b", 1)] * 2, plan, start=["b", "b"]).message
