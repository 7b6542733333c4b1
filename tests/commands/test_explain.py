import json
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.explanation.narration import narrate
from gbp2w.explanation.page import as_page
from gbp2w.explanation.story import record_story
from gbp2w.explanation.text import as_text
from tests.support import strategies
from tests.support.runs import ROOT, examples

TOLD = {
    "step3": ["Step 3", "s = 5 <= T/2 = 7", "rotation", "leaf assignment", "slack"],
    "step4": ["Step 4 (Lemma 1)", "r = 3 > T/2 = 2.5", "Hall's"],
    "step5-1": ["Step 5.1 (Lemma 2)", "s = 9 >= kT/(k+1) = 7.2", "buffer", "matched to"],
    "step5-2": ["Step 5.2 (Lemma 3)", "k - 1 = 2", "4 split in halves"],
    "step5-3": ["Step 5.3 (Lemma 4)", "T = 12: rotation", "T = 12: tree assignment", "4. tree"],
    "fail": ["worth 10 in all", "worth only 9", "OPT > 6"],
    "tight": ["Makespan 3, and OPT >= 2"],
    "many-weights": ["7T/4", "5T/4"],
    "shards": ["ash", "Dedicated loads: oak 3"],
}


@pytest.mark.parametrize("name", TOLD)
def test_each_example_shows_what_it_is_for(name, cli):
    status, out, _ = cli("explain", ROOT / f"examples/{name}.csv")
    assert status == 0
    assert [part for part in TOLD[name] if part not in " ".join(out.split())] == []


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
    assert out.count("\n") < 150
    assert "In all, the rounding took" in out
    assert (tmp_path / "a.html").stat().st_size < 50_000
    assert len(cli("explain", tmp_path / "a.csv", "--json").out) < 20_000


@examples(0.25)
@given(
    strategies.two_weights
    | strategies.many_weights
    | strategies.rows_of(strategies.HUGE | strategies.FRACTIONS, 4),
    st.none() | st.integers(0, 30),
)
def test_any_run_can_be_told(rows, target):
    story = record_story(gbp2w.decide(rows, 0).instance, target)
    scenes = narrate(story)
    assert "Result" in as_text(scenes)
    assert json.loads(json.dumps(story.to_dict()))["probes"]
    assert as_page(story, "a").count("<section>") == len(scenes)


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
