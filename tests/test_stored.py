"""What a release read or stored stays as it was. Add to `stored/`; never regenerate it."""

import json
import pickle
import re

import pytest

import gbp2w
from tests.support.runs import ROOT

STORED = ROOT / "tests/stored"
READINGS = [json.loads(line) for line in (STORED / "readings.jsonl").read_text().splitlines()]
ROWS = [("a", "b", 5), ("b", "c", 2), ("c", "c", 1)]


def unpickled(name):
    return pickle.loads((STORED / f"pickles/{name}.pickle").read_bytes())


def by_python(name):
    try:
        instance = gbp2w.read(name)
    except gbp2w.InputError:
        return {"error": True}
    return {
        "vertices": list(instance.vertices),
        "rows": [[u, v, str(weight)] for u, v, weight in instance.rows()],
        "loads": {name: str(load) for name, load in instance.loads.items()},
        "warnings": bool(gbp2w.solve(instance).warnings),
    }


@pytest.mark.parametrize("record", READINGS, ids=lambda record: record["name"])
def test_a_file_is_read_as_the_release_read_it(record, file, tmp_path, monkeypatch):
    """The wording of an error or a warning is no promise. That there is one is."""
    monkeypatch.chdir(tmp_path)
    stored = record["python"]
    expected = stored | {key: bool(stored[key]) for key in ("error", "warnings") if key in stored}
    assert by_python(file(record["text"], record["name"]).name) == expected


def test_pickles_of_the_first_release():
    stored = unpickled("first")
    assert stored.pop("verdict") == gbp2w.verify(ROWS, gbp2w.solve(ROWS))
    for solution in stored.values():
        assert (list(solution.instance.rows()), solution.moved) == (ROWS, None)
        assert gbp2w.verify(solution.instance, solution).status == "optimal"


@pytest.mark.parametrize(
    "source", ["text", "lists", "sheet", "networkx", "merged", "records", "frame"]
)
def test_a_pickled_solution_keeps_its_jobs_and_their_ids(source):
    solution = pickle.loads(pickle.dumps(unpickled("second")[source]))
    assert (type(solution), type(solution.instance)) == (gbp2w.Solution, gbp2w.Instance)
    assert list(solution.instance.rows()) == ROWS
    assert (solution.start_heads, solution.moved, solution.makespan) == (["a", "b", "c"], [], 5)
    assert sorted(job for *_, job in solution.to_networkx().edges(data="job")) == ["x", "y", "z"]
    assert gbp2w.solve(solution.instance, start={"y": "c"}).start_heads == [None, "c", None]


def test_pickles_of_the_other_public_types():
    stored = unpickled("second")
    assert stored["verdict"] == gbp2w.verify(ROWS, ["a", "b", "c"])
    assert stored["progress"] == gbp2w.Progress("flips", 5, 4)
    assert stored["interrupted"].solution.makespan == 5
    assert isinstance(stored["error"], gbp2w.InputError)
    assert str(stored["explanation"]) == str(gbp2w.explain(ROWS))


@pytest.mark.parametrize("source", ["text", "lists", "copies", "sheet", "networkx", "frame"])
def test_solutions_of_the_third_release(source):
    solution = pickle.loads(pickle.dumps(unpickled("third")[source]))
    assert list(solution.instance.rows()) == ROWS
    assert (solution.start_heads, solution.moved, solution.makespan) == (["a", "b", "c"], [], 5)
    assert gbp2w.solve(solution.instance, start={"y": "c"}).start_heads == [None, "c", None]


def test_plans_proofs_and_explanations_of_the_third_release():
    stored = pickle.loads(pickle.dumps(unpickled("third")))
    for name, document in stored["documents"].items():
        assert stored[name].to_dict().items() >= document.items()
        assert gbp2w.verify(stored[name].instance, stored[name], start=stored[name].start_heads)
    for name, explanation in stored["explanations"].items():
        assert explanation.to_dict() == stored["explanation documents"][name]
        assert "Result" in str(explanation)
        assert "<svg" in explanation.to_html()


def test_a_new_pickle_names_no_private_class(file):
    instance = gbp2w.read(file("job,size,hosts,now\nx,5 GB,a;b,a\n"), current="now")
    for value in (instance, gbp2w.solve(instance), gbp2w.explain(instance)):
        named = re.findall(rb"(?:gbp2w|proofs_checks)\.[a-z_.]+", pickle.dumps(value, protocol=0))
        assert set(named) == {b"gbp2w.pickling"}
