"""What an answer tells beyond its heads: why the bound holds, and where the load lies."""

import csv
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given

import gbp2w
from tests.commands.test_commands import python
from tests.support import strategies
from tests.support.oracle import makespan_of
from tests.support.runs import ROOT


@given(strategies.two_weights | strategies.many_weights)
def test_the_bottleneck_alone_forces_the_bound(rows):
    """By trying every orientation of the jobs that the summary counts."""
    solution = gbp2w.solve(rows)
    machines, bound = set(solution.bottleneck), solution.lower_bound
    assert bool(machines) == (bound > 0)
    loops = [(u, v, w) for u, v, w in rows if u == v and u in machines]
    if makespan_of(loops, [u for u, _, _ in loops]) < bound:
        priced = [row for row, price in zip(rows, solution.prices, strict=True) if price]
        assert {end for u, v, _ in priced for end in (u, v)} == machines
        for heads in product(*({u, v} for u, v, _ in priced + loops)):
            assert makespan_of(priced + loops, heads) >= bound


def test_prices_say_nothing_where_a_dedicated_load_is_the_bound():
    solution = gbp2w.solve([("a", "b", 5), ("c", "c", 4), ("c", "d", 1)], loads={"c": 5})
    assert (solution.lower_bound, solution.bottleneck) == (9, ["c"])


@pytest.mark.parametrize(
    ("rows", "sentence"),
    [
        ("a,a,9 a,b,1", "on a, the dedicated load alone reaches the lower bound"),
        ("a,a,9 b,b,9", "on a and b, the dedicated load alone reaches the lower bound"),
        (
            "a,b,7 c,d,1",
            "1 edge of weight 7 can go only to a or b; whichever takes it reaches the lower bound",
        ),
        (
            "a,b,2 a,b,2 a,b,2 a,a,1 b,b,1",
            "3 edges of total weight 6 can go only to a or b; however they are shared out, "
            "one of these reaches the lower bound, dedicated load included",
        ),
        (
            " ".join(f"{i},{(i + 1) % 20},1" for i in [*range(20), 0]) + " x,y,1",
            "21 edges of total weight 21 can go only to 20 vertices; however they are shared out, "
            "one of these reaches the lower bound",
        ),
        ("a,b,0", None),
    ],
)
def test_the_summary_says_why(rows, sentence, cli, file):
    out = cli("solve", file("\n".join(["u,v,weight", *rows.split()]))).out
    said = [line[3:].strip() for line in out.splitlines() if line.startswith("why ")]
    assert said == ([sentence] if sentence else [])


def test_the_vertex_table(cli, file, tmp_path):
    jobs = file("u,v,weight\n=a,007,2.5\n=a,007,2.5\n=a,=a,1\nc,d,1/3\nd,d,1\n")
    table, loads = tmp_path / "machines.csv", file("vertex,load\n=a,1\n007,2\n", "loads.csv")
    assert cli("solve", jobs, "--loads", loads, "--vertex-table", table).status == 0
    header, *rows = csv.reader(table.read_text().splitlines())
    assert header == ["vertex", "load", "dedicated_load", "jobs", "bottleneck"]
    assert [row[:4] for row in rows[:2]] == [["'=a", "4.5", "2", "1"], ["007", "4.5", "2", "1"]]
    assert [row[4] for row in rows] == ["True", "True", "False", "False"]
    assert sum(Fraction(row[1]) for row in rows[2:]) == Fraction(4, 3)
    for wrong, cause in ((jobs, "an input"), (tmp_path / "t.json", ".csv or .xlsx")):
        status, _, err = cli("solve", jobs, "--vertex-table", wrong)
        assert status == 2
        assert cause in err


def test_the_ratio():
    tight = gbp2w.solve(gbp2w.read(ROOT / "examples/tight.csv"), method="paper")
    assert tight.ratio == Fraction(3, 2)
    assert gbp2w.solve([]).ratio == gbp2w.solve([("a", "b", 3)]).ratio == 1
    fail = gbp2w.decide([("a", "b", 3)], 2)
    assert (fail.ratio, fail.bottleneck) == (None, ["a", "b"])


def test_the_version_costs_no_heavy_import(cli):
    shown = python("-c", "import sys, gbp2w; print(gbp2w.__version__, 'numpy' in sys.modules)")
    assert shown.stdout == f"{gbp2w.__version__} False\n"
    assert cli("--version").out == f"gbp2w {gbp2w.__version__}\n"


def test_a_seed_is_a_whole_number_or_none():
    rows = [("a", "b", weight) for weight in range(1, 30)]
    assert gbp2w.solve(rows, seed=None).heads == gbp2w.solve(rows).heads
    with pytest.raises(gbp2w.InputError, match="seed"):
        gbp2w.solve(rows, seed="7")


def test_jobs_are_called_by_their_ids(cli, file, tmp_path):
    jobs = file("job,u,v,weight\nx,db-1,db-2,2\ny,db-1,db-2,2\nz,db-1,db-2,2\nlog,c,c,1\n,c,d,1\n")
    out = cli("solve", jobs, "-o", tmp_path / "s.dot").out
    for part in (
        "x, y and z, of total size 6,",
        "x (2)",
        "log (1)",
        "{c, d} (1)",
    ):
        assert part in out
    assert '[label="x (2)"]' in (tmp_path / "s.dot").read_text()
