"""Plans under a spread, even counts and capacities, against python-mip."""

import json
import pickle
from collections import Counter
from fractions import Fraction
from itertools import count, product
from random import Random

import mip
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.support.runs import examples

READ = {"id": "job", "machines": "on", "weight": "size", "current": "today"}


@st.composite
def cases(draw, sizes):
    jobs = []
    for at in range(draw(st.integers(1, 7))):
        own = draw(st.permutations("abcd"))[: draw(st.sampled_from([2, 3, 1]))]
        topic, size = draw(st.sampled_from("tu")), draw(sizes)
        jobs.append({"job": at, "on": own, "size": size, "topic": topic, "today": own[0]})
    hosts = sorted({v for job in jobs for v in job["on"]})
    capacities = {v: draw(st.sampled_from([1, 2, Fraction(3, 2)])) for v in hosts}
    asked = draw(st.sets(st.integers(0, 2), min_size=1))
    options = [("spread", "topic"), ("even_counts", True), ("capacities", capacities)]
    return jobs, dict(options[at] for at in asked)


def limits_of(jobs, rules):
    """Work the limits out by their definition, with each slack found by trying all assignments."""
    capacity, limits = rules.get("capacities", dict.fromkeys("abcd", 1)), []
    everything = list(product(*(job["on"] for job in jobs)))
    pools = [[at for at, job in enumerate(jobs) if job["topic"] == t] for t in "tu"] * (
        "spread" in rules
    )
    for pool in filter(None, pools + [list(range(len(jobs)))] * ("even_counts" in rules)):
        hosts = {v for at in pool for v in jobs[at]["on"]}
        total = sum(capacity[v] for v in hosts)
        for slack in count():
            more = [(pool, v, -(-len(pool) * capacity[v] // total) + slack) for v in hosts]
            if any(keeps(heads, limits + more) for heads in everything):
                limits += more
                break
    return capacity, limits


def keeps(heads, limits):
    return all(sum(heads[at] == v for at in pool) <= most for pool, v, most in limits)


def by_mip(jobs, rules, makespan=None):
    """The least makespan; or within one, the fewest moves. Six times any makespan is whole."""
    capacity, limits = limits_of(jobs, rules)
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.max_mip_gap = 0, 0
    sixths = model.add_var(
        var_type=mip.INTEGER, ub=10**4 if makespan is None else int(6 * makespan)
    )
    x = [{v: model.add_var(var_type=mip.BINARY) for v in job["on"]} for job in jobs]
    for own in x:
        model += mip.xsum(own.values()) == 1
    for v in {v for own in x for v in own}:
        load = mip.xsum(job["size"] * own.get(v, 0) for job, own in zip(jobs, x, strict=True))
        model += int(6 / Fraction(capacity[v])) * load <= sixths
    for pool, v, most in limits:
        model += mip.xsum(x[at].get(v, 0) for at in pool) <= int(most)
    stays = mip.xsum(own[job["today"]] for job, own in zip(jobs, x, strict=True))
    model.objective = mip.minimize(sixths if makespan is None else len(jobs) - stays)
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    return Fraction(round(model.objective_value), 6 if makespan is None else 1)


@examples(0.4)
@given(cases(st.integers(0, 9)), st.sampled_from([None, "20%"]), st.booleans())
def test_makespan_moves_and_bounds_under_rules_against_python_mip(case, gap, even):
    jobs, rules = case
    plan, best = gbp2w.solve(jobs, gap=gap, even=even, **READ, **rules), by_mip(jobs, rules)
    assert keeps(plan.heads, limits_of(jobs, rules)[1])
    assert plan.lower_bound <= best <= plan.makespan <= best * Fraction(6 if gap else 5, 5)
    assert plan.least_moves <= by_mip(jobs, rules, plan.makespan) <= len(plan.moved)
    document = json.loads(json.dumps(pickle.loads(pickle.dumps(plan)).to_dict()))
    assert document["format"] == "gbp2w-solution/4"
    for asked in ({}, rules):
        verdict = gbp2w.verify(jobs[::-1], document, **READ, **asked)
        assert (verdict.ok, verdict.warnings) == (True, ()), verdict.message
    assert gbp2w.solve(jobs, start=plan, gap=gap, even=even, **READ, **rules).moved == []


@examples(0.5)
@given(cases(st.just(2)))
def test_with_one_weight_the_answer_and_its_moves_under_rules_are_exact(case):
    jobs, rules = case
    plan = gbp2w.solve(jobs, **READ, **rules)
    assert plan.lower_bound == plan.makespan == by_mip(jobs, rules)
    assert plan.least_moves == len(plan.moved) == by_mip(jobs, rules, plan.makespan)


def lopsided(count, machines=6):
    random = Random(count)
    own = (sorted(random.sample(range(machines), 3)) for _ in range(count))
    return [
        {"job": at, "on": on, "size": random.randint(1, 10**9), "topic": at % 5, "today": on[0]}
        for at, on in enumerate(own)
    ]


def test_a_limit_on_moves_is_kept_or_the_moves_that_the_limits_need_are_told():
    jobs, rules = lopsided(60), {"spread": "topic", "exclude": 5}
    with pytest.raises(gbp2w.InputError, match=r"takes at least (\d+) moves") as refusal:
        gbp2w.solve(jobs, max_moves=1, **READ, **rules)
    needed = int(str(refusal.value).split("least ")[1].split()[0])
    plan = gbp2w.solve(jobs, max_moves=needed, gap="1%", **READ, **rules)
    assert len(plan.moved) == needed
    assert gbp2w.verify(jobs, plan, **READ, **rules)


@pytest.mark.parametrize("rules", [{}, {"capacities": dict.fromkeys(range(20), 1)}])
@pytest.mark.parametrize("max_moves", [None, 30])
def test_a_plan_that_is_cut_short_gains_from_its_first_moves(rules, max_moves):
    jobs = lopsided(1000, 20)
    plan = gbp2w.solve(jobs, gap="1%", time_limit=0, max_moves=max_moves, **READ, **rules)
    assert "cut short" in plan.warnings[0]
    assert plan.makespan < plan.start_makespan * Fraction(9, 10)
    assert len(plan.moved) <= (max_moves or 2 * len(gbp2w.solve(jobs, gap="1%", **READ).moved))


def test_verify_holds_any_answer_to_the_rules_that_are_asked():
    jobs = [{"job": at, "on": ["a", "b"], "size": 1, "topic": at // 2} for at in range(4)]
    read = {"id": "job", "machines": "on", "weight": "size"}
    assert "2 jobs of '0'" in gbp2w.verify(jobs, list("aabb"), spread="topic", **read).message
    assert not gbp2w.verify(jobs, list("aaab"), even_counts=True, **read)
    assert gbp2w.verify(jobs, list("aaab"), capacities={"a": 3, "b": 1}, **read).makespan == 1
    answer = gbp2w.solve(jobs, capacities={"a": 3, "b": 1}, loads={"b": 1}, **read)
    assert Counter(answer.heads) == {"a": 4}
    other = gbp2w.verify(jobs, answer, capacities={"a": 1, "b": 1}, loads={"b": 1}, **read)
    assert "other capacities" in other.message


@pytest.mark.parametrize(
    ("capacities", "status", "shown"),
    [
        ("machine,capacity\na,1 GB\nb,4000 MB\n", 0, "100% of capacity"),
        ("machine,capacity (GB)\na,1\nb,2\n", 0, "at 200% of its capacity"),
        ("a,1\nb,4\n", 0, "1 GB per unit of capacity"),
        ("machine,capacity\na,1\n", 2, "lack 'b'"),
        ("machine,capacity\na,1\nb,0\n", 2, "machine 'b'"),
        ("machine,capacity\na,1\nb,-2\n", 2, "machine 'b'"),
    ],
)
def test_a_file_of_capacities(cli, file, tmp_path, capacities, status, shown):
    jobs = file("u,v,weight\na,b,1 GB\na,b,4 GB\n")
    result = cli(
        "solve", jobs, "--capacities", file(capacities, "c.csv"), "--plot", tmp_path / "p.svg"
    )
    assert (result.status, shown in result.out + result.err) == (status, True), result


@pytest.mark.parametrize(
    "command", [["solve", "--method", "paper"], ["decide", "--target", 2], ["explain"]]
)
def test_the_papers_commands_refuse_the_rules_and_say_why(cli, file, command):
    result = cli(command[0], file("u,v,weight\na,b,1\n"), *command[1:], "--even-counts")
    assert (result.status, "machines are alike" in result.err) == (2, True)
