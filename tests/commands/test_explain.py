import json
import re
from fractions import Fraction
from itertools import pairwise, product
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.explanation.names import LONGEST, short_names
from tests.reading.test_bad_input import assert_refused
from tests.support import strategies
from tests.support.runs import ROOT, examples

TOLD = {
    "step3": ["Step 3", "s = 5 <= T/2 = 7", "rotation", "leaf assignment", "slack"],
    "step4": ["Step 4 (Lemma 1)", "r = 3 > T/2 = 2.5", "a matching that covers the 5 edges"],
    "step5-1": ["Step 5.1 (Lemma 2)", "s = 9 >= kT/(k+1) = 7.2", "beta_v", "Hall's", "T + T/2"],
    "step5-2": ["Step 5.2 (Lemma 3)", "k - 1 = 2", "4 split in halves", "in the paper 1 0.5 0.3"],
    "step5-3": [
        "Step 5.3 (Lemma 4)",
        "T = 12: rotation",
        "T = 12: tree assignment",
        "4. tree",
        "star x(e1,c) + x(e8,c) <= 1",
        "x(e8,d) + x(e3,e) >= 1",
        "The first T is 7",
    ],
    "fail": ["worth 10 in all", "worth only 9", "OPT > 6"],
    "tight": ["Makespan 3, and OPT >= 2"],
    "many-weights": ["7T/4", "5T/4", "split edge sends"],
    "shards": ["e1 (orders-scan) ash, birch", "Dedicated loads: oak 3"],
}

FOREIGN = {
    "step3": ["a big one"],
    "step4": ["r-edge", "half", "Lemma 2"],
    "many-weights": ["Theorem 5", "3T/2"],
}


@pytest.mark.parametrize("name", TOLD)
def test_each_example_shows_what_it_is_for(name, cli):
    status, out, _ = cli("explain", ROOT / f"examples/{name}.csv")
    assert status == 0
    assert [part for part in TOLD[name] if part not in " ".join(out.split())] == []
    assert [part for part in FOREIGN.get(name, ()) if part in " ".join(out.split())] == []


def test_python_gives_what_the_command_does(cli, tmp_path):
    path, page = ROOT / "examples/step5-2.csv", tmp_path / "page.html"
    explanation = gbp2w.explain(gbp2w.read(path), 10)
    assert cli("explain", path, "--target", 10, "--html", page).out == f"{explanation}\n"
    assert page.read_text("utf-8") == explanation.to_html(path.name)
    assert json.loads(cli("explain", path, "--target", 10, "--json").out) == explanation.to_dict()


def test_options_that_cannot_apply_are_refused(cli):
    path = ROOT / "examples/fail.csv"
    assert_refused(cli("explain", path, "--method", "branch", "--target", 6), "a target is for")
    assert_refused(cli("explain", path, "--time-limit", 6), "a time limit is for")
    with pytest.raises(gbp2w.InputError, match="method must be"):
        gbp2w.explain([], method="guess")


def assert_adds_up(record, rows, loads):
    """What a reader would do with a certificate's tables, but trying every set."""
    target = Fraction(record["target"])
    if "overloaded" in record:
        assert loads[record["overloaded"]] > target
        return
    prices = {entry["edge"]: entry["price"] for entry in record["prices"]}
    for entry in record["holds"]:
        own = [edge for edge in prices if entry["vertex"] in rows[edge][:2]]
        room = target - loads[entry["vertex"]]
        sets = (
            [e for e, x in zip(own, xs, strict=True) if x]
            for xs in product((0, 1), repeat=len(own))
        )
        fitting = [edges for edges in sets if sum(rows[edge][2] for edge in edges) <= room]
        assert Fraction(entry["room"]) == room
        assert entry["best_set"] in fitting
        assert entry["most"] == sum(prices[edge] for edge in entry["best_set"])
        assert entry["most"] == max(sum(prices[edge] for edge in edges) for edges in fitting)
    assert {entry["vertex"] for entry in record["holds"]} == {
        v for e in prices for v in rows[e][:2]
    }
    assert record["worth"] == sum(prices.values()) > sum(e["most"] for e in record["holds"])


def rows_and_loads(instance):
    rows = {i: (str(u), str(v), w) for i, (u, v, w) in enumerate(instance.rows(), 1)}
    loads = dict.fromkeys(map(str, instance.vertices), 0)
    for u, v, weight in rows.values():
        if u == v:
            loads[u] += weight
    return rows, loads


@pytest.mark.parametrize(
    "path",
    [
        "examples/cases.csv",
        "tests/stored/cases/unsatisfiable.csv",
        "tests/stored/cases/many-weights.csv",
    ],
)
def test_a_proof_by_cases_can_be_followed(path):
    explanation = gbp2w.explain(gbp2w.read(ROOT / path), method="branch")
    overview, *cases = explanation.to_dict()["records"]
    assert overview["count"] == len(cases) > 1
    assert f"Case {len(cases)} of {len(cases)}" in str(explanation)
    target, covered = explanation.solution.lower_bound - 1, 0
    for case in cases:
        rows, loads = rows_and_loads(explanation.solution.instance)
        for decision in case["decisions"]:
            weight = rows[decision["edge"]][2]
            assert decision["forced"] == (loads[decision["other"]] + weight > target)
            loads[decision["head"]] += weight
        covered += Fraction(1, 2 ** sum(not decision["forced"] for decision in case["decisions"]))
        if "fits_nowhere" in case:
            u, v, weight = rows[case["fits_nowhere"]["edge"]]
            assert min(loads[u], loads[v]) + weight > target
        else:
            assert_adds_up(case, rows, loads)
    assert covered == 1


def test_branch_tells_flat_prices_where_it_needed_no_cases(cli):
    out = cli("explain", ROOT / "examples/shards.csv", "--method", "branch").out
    assert "no cases are needed" in out
    assert "so OPT > 8" in out


def arithmetic(text):
    """Each "0 + 7 + 2 * 3 = 13" and "13 <= 3T/2 = 15" in a text, as (left, sign, right)."""
    number = r"\d+(?:[./]\d+)?"
    name = r"(?:\d?[Tqrs](?:/\d)?(?: [+-] )?)+"
    text = re.sub(rf"(<=|>=|<|>) {name} = ", r"\1 ", " ".join(text.split()))
    side = rf"{number}(?: [+*-] {number})*"
    for found in re.finditer(rf"(?<=[a-z=] ){side}(?: (?:=|<=|>=|<|>) {side})+(?=[.,:;]? )", text):
        parts = re.split(r" (=|<=|>=|<|>) ", found[0])
        values = [eval(re.sub(number, r"F('\g<0>')", x), {"F": Fraction}) for x in parts[::2]]
        for (left, right), sign in zip(pairwise(values), parts[1::2], strict=True):
            yield left, sign, right


def assert_true(explanation):
    for left, sign, right in arithmetic(str(explanation)):
        assert (
            sign
            in {-1: ("<", "<="), 0: ("=", "<=", ">="), 1: (">", ">=")}[
                (left > right) - (left < right)
            ]
        ), (left, sign, right)
    for record in explanation.to_dict()["records"]:
        if record["kind"] == "fail":
            assert_adds_up(record, *rows_and_loads(explanation.solution.instance))
        if "fullest" in record:
            assert record["fullest"]["load"] == record["makespan"]


@examples(0.5)
@given(strategies.two_weights | strategies.many_weights)
def test_the_arithmetic_of_the_argument_is_true(rows):
    assert_true(gbp2w.explain(rows))


RARE = {
    "Here k r-edges fit": "b a 16, c b 16, c a 6, b c 16, a b 6, a a 1",
    "The cut counts on": "b a 5, a c 16, a c 16, c b 5, b c 5, b a 5, b a 16, c c 1",
    "Its dual gives": "b c 4, b a 8, c b 7, b a 8, b b 6",
    "It takes no s-edge": "a b 4, b a 9, b b 8",
    "It takes no edge": "d f 7, e e 8",
    "is forced on a vertex": "a b 14, b a 14, b d 14, a d 2, d d 8 at 17",
    "The root's edge had": "a b 11, b a 3, a b 3, a b 3, b b 5 at 16",
    "In this lemma r + s <= T": "a d 19, b a 6, c d 19, c b 19, b a 19, b b 6 at 27",
    "part of a small edge": "g c 9, f a 3, d a 3, c g 13 at 18",
}


@pytest.mark.parametrize("argument", RARE)
def test_an_argument_that_the_examples_do_not_need(argument):
    edges, _, target = RARE[argument].partition(" at ")
    explanation = gbp2w.explain([edge.split() for edge in edges.split(", ")], target or None)
    assert argument in " ".join(str(explanation).split())
    assert_true(explanation)


def test_the_bound_is_worked_out_at_the_fullest_vertex():
    text = str(gbp2w.explain(gbp2w.read(ROOT / "examples/step5-2.csv"), 10))
    assert "The fullest vertex is b, with load 10." in text
    assert {(13, "=", 13), (13, "<=", 15), (3, "<=", 5)} <= set(arithmetic(text))


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["db-replica-01.eu.example.com", "db-replica-02.eu.example.com"], "db-replica-01"),
        (["db-06.us-east-1.example.com", "db-07.us-west-1.example.com"], "db-06"),
        (["db-06.us.example.com", "db-06.eu.example.com"], "db-06.us…"),
        (["prod.eu-west.storage.node7.example", "prod.eu-west.storage.node8.example"], "…node7…"),
        (["a" * 30 + "1", "a" * 30 + "2"], "aaaaaaaa…aaaaaa1"),
        (["short", "a" * 30], "short"),
    ],
)
def test_a_long_name_keeps_the_part_that_tells_it_apart(names, expected):
    assert short_names(names)[names[0]] == expected


@given(
    st.sets(
        st.lists(st.sampled_from(["a" * 9, "b", "-", "…", "#1"]), max_size=7).map("".join),
        max_size=9,
    )
)
def test_short_names_are_short_and_differ(names):
    short = short_names(sorted(names))
    assert len(set(short.values())) == len(names)
    assert all(len(name) <= LONGEST for name in short.values())


def test_the_records_replay_to_the_solvers_own_answer(cli):
    path = ROOT / "examples/step5-3.csv"
    told = json.loads(cli("explain", path, "--json").out)
    assert told["solution"] == json.loads(cli("solve", path, "--method", "paper", "--json").out)
    rows = dict(enumerate(gbp2w.read(path).rows(), 1))
    (start,) = (record for record in told["records"] if record["kind"] == "fractional point")
    at_u = {entry["edge"]: entry["weight"] for entry in start["weight_at_u"]}
    for shift in (shift for record in told["records"] for shift in record.get("shifts", ())):
        at_u[shift["edge"]] += shift["amount"] * (
            1 if shift["to"] == rows[shift["edge"]][0] else -1
        )
    for edge, weight in at_u.items():
        assert weight == rows[edge][2] * (told["solution"]["heads"][edge - 1] == rows[edge][0])


def test_a_large_instance_is_summarised(cli, tmp_path):
    cli("generate", "random", "--edges", 3000, "--weights", "7,31", "-o", tmp_path / "a.csv")
    out = cli("explain", tmp_path / "a.csv", "--html", tmp_path / "a.html").out
    assert out.count("\n") < 200
    assert "In all, the rounding took" in out
    records = json.loads(cli("explain", tmp_path / "a.csv", "--json").out)["records"]
    proof = [record for record in records if record["kind"] == "fail"][-1]
    assert sum(group["edges"] * group["price"] for group in proof["price_groups"]) == proof["worth"]
    assert sum(group["vertices"] * group["most"] for group in proof["hold_groups"]) == proof["held"]
    assert (tmp_path / "a.html").stat().st_size < 50_000
    assert "in the bottleneck" in (tmp_path / "a.html").read_text("utf-8")
    assert len(cli("explain", tmp_path / "a.csv", "--json").out) < 20_000


@examples(0.25)
@given(
    strategies.two_weights
    | strategies.many_weights
    | strategies.rows_of(strategies.HUGE | strategies.FRACTIONS, 4),
    st.none() | st.integers(0, 30),
)
def test_any_run_can_be_told(rows, target):
    explanation = gbp2w.explain(rows, target)
    titles = re.findall(r"^(.*)\n-+$", str(explanation), re.MULTILINE)
    assert titles[-1] == "Result"
    assert json.loads(json.dumps(explanation.to_dict()))["probes"]
    assert explanation.to_html().count("<section>") == len(titles)


@pytest.mark.parametrize("edges", [0, 5, 5000])
def test_the_plot_is_a_small_svg_at_any_size(edges, cli, tmp_path):
    cli("generate", "random", "--edges", edges, "-o", tmp_path / "a.csv")
    answer = json.loads(
        cli("solve", tmp_path / "a.csv", "--plot", tmp_path / "a.svg", "--json").out
    )
    assert (
        f"lower bound = {answer['lower_bound']}"
        in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    )
    assert (tmp_path / "a.svg").stat().st_size < 20_000


def test_explain_tells_the_plan_that_solve_makes():
    rows = [{"job": f"j{i}", "size": 3 + i % 5, "hosts": "a;b", "now": "a"} for i in range(12)]
    solution = gbp2w.solve(rows, current="now")
    assert solution.moved
    assert gbp2w.explain(rows, method="auto", current="now").solution.heads == solution.heads
