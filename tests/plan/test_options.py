"""Plans as an operator meets them: options, drains, the summary, `verify`, and stopping early."""

import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import gbp2w
from gbp2w.core.budget import Budget
from gbp2w.run.settings import Settings
from gbp2w.run.solve import solve_instance
from tests.plan.clusters import Cluster, generated
from tests.support.runs import ROOT

PILE = Cluster([["a", "b"]] * 6, [2] * 6, ["a"] * 6, {})
# Without x, the first two jobs have no choice, and the third has no weight. All three must move.
DRAIN = Cluster([*map(list, ["xa", "xa", "xab", "ab"])], [3, 2, 0, 4], [*"xxxa"], {})


def as_csv(cluster):
    jobs = enumerate(zip(cluster.sizes, cluster.machines, cluster.start, strict=True))
    rows = (f"j{i},{size},{';'.join(own)},{today}\n" for i, (size, own, today) in jobs)
    return "job,size,machines,current\n" + "".join(rows)


@pytest.mark.parametrize("gap", ["40%", " 40 % ", "0.4", 0.4, Fraction(2, 5)])
def test_a_gap_is_a_share_or_a_percentage(gap):
    plan = PILE.solve(gap=gap)
    assert (plan.makespan, len(plan.moved), plan.warnings) == (8, 2, ())


def test_a_gap_that_looks_like_a_percentage_is_questioned():
    assert PILE.solve(gap=5).warnings == ("the gap 5 means 500%; did you mean 5%?",)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gap": "-1%"}, "negative"),
        ({"gap": "some"}, "the gap 'some' is not a number"),
        ({"max_moves": -1}, "whole number from 0, not -1"),
        ({"max_moves": 1.5}, "whole number"),
        ({"max_moves": 2, "exclude": "x"}, "3 jobs must leave an excluded machine"),
    ],
)
def test_options_that_cannot_be_met_are_refused(options, message):
    with pytest.raises(gbp2w.InputError, match=message):
        DRAIN.solve(**options)


def test_a_limit_on_moves_needs_a_start():
    with pytest.raises(gbp2w.InputError, match="needs a start"):
        gbp2w.solve(PILE.records(), max_moves=3)


def test_forced_moves_count_everywhere():
    free, limited = DRAIN.solve(exclude="x"), DRAIN.solve(exclude="x", max_moves=3)
    assert (free.makespan, free.moved, free.least_moves) == (5, [0, 1, 2, 3], 4)
    assert (limited.makespan, limited.moved, limited.least_moves) == (9, [0, 1, 2], 3)


@pytest.mark.parametrize("options", [{"gap": "100%"}, {"max_moves": 0}])
def test_the_guarantee_is_left_out_where_it_is_given_up(options):
    plan = PILE.solve(**options)
    assert (plan.makespan, plan.lower_bound, plan.guarantee, plan.warnings) == (12, 6, None, ())
    assert PILE.solve(max_moves=2).guarantee == Fraction(3, 2)


def test_without_a_start_a_gap_ends_the_search_early():
    jobs, seen = generated(20, 200, 2, 10**6).records(), []
    solution = gbp2w.solve(jobs, gap="3%", progress=seen.append)
    within = [step.makespan <= 1.03 * step.lower_bound for step in seen]
    assert solution.ratio <= 1.03 and within.index(True) == len(within) - 1


def test_a_hot_job_among_long_fractions_costs_no_needless_moves():
    others = generated(6, 60, 2, 1000)
    sizes = [1000.1 / 3, *(size / 7000 for size in others.sizes)]
    plan = Cluster([["m0", "hot"], *others.machines], sizes, ["m0", *others.start], {}).solve()
    assert (plan.status, plan.moved) == ("optimal", [0])


@pytest.mark.parametrize("phase", ["greedy", "fewer moves", "even loads"])
@pytest.mark.parametrize("most", [None, 3])
def test_ctrl_c_leaves_a_checked_plan_within_the_limit_on_moves(phase, most):
    def interrupt(progress):
        if progress.phase == phase:
            raise KeyboardInterrupt

    cluster = generated(4, 16, 2, 50)
    with pytest.raises(gbp2w.Interrupted) as stop:
        cluster.solve(max_moves=most, even=True, progress=interrupt)
    plan = stop.value.solution
    assert cluster.verify(plan).moves == len(plan.moved) <= (most or 16)
    assert plan.makespan <= plan.start_makespan


@pytest.mark.parametrize("largest", [1, 50])
def test_a_plan_that_has_no_time_says_so(largest):
    cluster = generated(4, 16, 2, largest)
    done = cluster.solve()
    settings = Settings(start=done._start)
    plan = solve_instance(done.instance, settings, Budget(deadline=0))
    assert cluster.verify(plan) and plan.makespan < plan.start_makespan
    assert any("cut short" in warning for warning in plan.warnings)


def test_the_summary_shows_the_bound_and_what_gaps_would_take(cli, file):
    jobs = file(as_csv(Cluster([["a", "b"]] * 400, [1] * 400, ["a"] * 400, {})))
    lines = cli("solve", jobs, "--current", "current").out.splitlines()
    assert lines[4].startswith("moves        200 moves, of size 200 in all; the fewest of any plan")
    assert any("about 198 moves at 1%, 190 moves at 5%" in line for line in lines)
    out = cli("solve", jobs, "--current", "current", "--gap", "5%").out
    assert "190 moves, of size 190 in all; the fewest" in out and "--gap" not in out


def test_the_summary_points_to_even_only_where_it_would_help(cli, file):
    hot = file(as_csv(PILE) + "hot,50,c;d,c\n", "hot.csv")
    assert "--even" in cli("solve", hot, "--current", "current").out
    assert "--even" not in cli("solve", hot, "--current", "current", "--even").out
    assert "--even" not in cli("solve", file(as_csv(PILE)), "--current", "current").out


@pytest.mark.parametrize("machines", [5, 40])
def test_the_plot_shows_the_loads_before(machines, cli, file, tmp_path):
    jobs, plot = file(as_csv(generated(machines, 200, 2, 1))), tmp_path / "loads.svg"
    for options in ((), ("--current", "current")):
        cli("solve", jobs, "--plot", plot, *options)
        assert ("before" in "".join(ElementTree.parse(plot).getroot().itertext())) == bool(options)


def test_verify_checks_the_moves_when_it_has_the_start(cli, file, tmp_path):
    jobs, plan = file(as_csv(PILE)), tmp_path / "plan.json"
    cli("solve", jobs, "--start", jobs, "-o", plan)
    for options in (("--start", jobs), ("--current", "current")):
        result = cli("verify", jobs, plan, *options)
        assert result == (
            0,
            "verified: makespan 6 is optimal; 3 moves, the fewest of any plan as good\n",
            "",
        )
    assert "not checked, as no start is given" in cli("verify", jobs, plan).err
    assert cli("verify", jobs, plan, "--start", plan).out.startswith(
        "rejected: the plan was made from another"
    )
    bare = PILE.verify([*"aabbbb"])
    assert (bare.moves, bare.least_moves) == (4, None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"least": 4}, "prove only 3 moves"),
        ({"machine_prices": []}, "prove only 0 moves"),
        ({"machine_prices": [["z", 1]]}, "'z', which is no machine"),
    ],
)
def test_a_damaged_proof_is_rejected(change, message):
    document = PILE.solve().to_dict()
    verdict = PILE.verify(document | {"moves": document["moves"] | change})
    assert not verdict and message in verdict.message


@pytest.mark.parametrize(
    "change",
    [
        {"made": "3"},
        {"more": 1},
        {"machine_prices": {"a": 1}},
        {"machine_prices": [["a", 1.0]]},
        {"machine_prices": [["a", 1], ["a", 1]]},
    ],
)
def test_a_proof_in_another_form_is_bad_input(change):
    document = PILE.solve().to_dict()
    with pytest.raises(gbp2w.InputError, match=r"moves|price"):
        PILE.verify(document | {"moves": document["moves"] | change})


@pytest.mark.parametrize("name", ["many-weights", "even"])
def test_stored_proofs_of_moves_still_verify(name):
    stored = ROOT / f"tests/stored/moves/{name}.json"
    verdict = gbp2w.verify(gbp2w.read(stored.with_suffix(".csv"), current="current"), stored)
    assert verdict.least_moves == json.loads(stored.read_text())["moves"]["least"] > 0
