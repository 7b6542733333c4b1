import csv
import json
import shutil
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.write import writers
from gbp2w.write.output_file import whole_file
from tests.reading.test_bad_input import assert_refused

JOBS = "job,source,target,size,note\nj1,=1+1,b,small,@x\nj2,b,-5,large,\nj3,=1+1,-5,small,ok\n"
MAP = ("--weight-map", "small=2,large=5")
NAMES = (
    st.text(st.sampled_from("ab1 é,;#%\"'=+-@<>&\\\n"), min_size=1, max_size=4)
    .map(str.strip)
    .filter(bool)
)


def test_columns_carry_through_and_formulas_stay_text(cli, file, tmp_path):
    jobs, out = file(JOBS), tmp_path / "out.csv"
    assert cli("solve", jobs, *MAP, "-o", out).status == 0
    header, first, second, _ = csv.reader(out.read_text().splitlines())
    assert header == ["job", "source", "target", "size", "note", "head"]
    assert first[:5] == ["j1", "'=1+1", "b", "small", "'@x"]
    assert second[2] == "-5"
    assert "makespan 5" in cli("verify", jobs, out, *MAP).out


@pytest.mark.parametrize("text", ["tail,head\na,b\n", "u,v,weight,head\na,b,1,x\n"])
def test_the_output_has_one_head_column(text, cli, file, tmp_path):
    cli("solve", file(text), "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().count("head") == 1
    assert cli("verify", file(text), tmp_path / "out.csv").status == 0


@given(st.lists(st.tuples(NAMES, NAMES, st.sampled_from(["1/3", "0.5", 0])), max_size=5))
def test_a_solution_stays_valid_through_every_kind_of_file(tmp_path_factory, rows):
    solution, folder = gbp2w.solve(rows), tmp_path_factory.getbasetemp()
    for name in ("s.json", "s.csv", "s.xlsx", "s.graphml"):
        with whole_file(folder / name) as file:
            writers.writer_for(folder / name).write(solution, file)
    assert gbp2w.verify(rows, folder / "s.json").status == solution.status
    for table in ("s.csv", "s.xlsx"):
        assert gbp2w.verify(rows, folder / table).makespan == solution.makespan
    arcs = gbp2w.read(folder / "s.graphml")
    assert [head for _, head, _ in arcs.rows()] == solution.heads
    assert gbp2w.verify(arcs, solution.to_dict())


def test_networkx_reads_the_graphml(cli, file, tmp_path):
    cli("solve", file(JOBS), *MAP, "--loads", file("b,4\n", "q.csv"), "-o", tmp_path / "s.graphml")
    graph = nx.read_graphml(tmp_path / "s.graphml")
    assert graph["b"]["-5"] == {"job": "j2", "size": "large", "weight": 5}
    assert graph.nodes["b"] == {"load": 4, "total_load": 4}


def test_names_stay_text_in_dot(cli, file, tmp_path):
    cli("solve", file('u,v\n"a"" -> ""x",b\\\nb\\,b\\\n'), "-o", tmp_path / "s.dot")
    assert '"b\\\\" -> "a\\" -> \\"x" [label="1"];' in (tmp_path / "s.dot").read_text()
    if shutil.which("dot"):
        drawn = subprocess.run(
            ["dot", "-Tplain", tmp_path / "s.dot"], capture_output=True, text=True
        )
        assert drawn.stdout.count("\nnode ") == 2


def test_an_output_never_replaces_an_input(cli, file, tmp_path):
    jobs, loads = file("u,v\na,b\n"), file("a,1\n", "loads.csv")
    (tmp_path / "link.csv").symlink_to(jobs)
    for target in (jobs, loads, tmp_path / "link.csv"):
        assert_refused(cli("solve", jobs, "--loads", loads, "-o", target), "an input")
    assert_refused(cli("explain", jobs, "--html", jobs), "an input")
    assert (jobs.read_text(), loads.read_text()) == ("u,v\na,b\n", "a,1\n")


@pytest.mark.parametrize(
    ("name", "cause"), [("no/s.json", "folder"), ("s.pdf", ".json"), (".", "folder")]
)
def test_an_unwritable_output_is_refused(name, cause, cli, file, tmp_path):
    assert_refused(cli("solve", file("u,v\na,b\n"), "-o", tmp_path / name), cause)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(cli, file, tmp_path, monkeypatch):
    def fill_the_disk(_, target):
        target.write("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setitem(writers.SOLUTION_WRITERS, ".json", writers.Writer(fill_the_disk))
    jobs, old = file("u,v\na,b\n"), file("old", "s.json")
    assert_refused(cli("solve", jobs, "-o", old), "no space")
    assert old.read_text() == "old"
    assert set(tmp_path.iterdir()) == {jobs, old}


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers(cli, file, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "no such folder"))
    jobs = file(f"u,v,weight,=note\n=1+1,007,2.5,#N/A\n007,b,1/3,\nb,b,{10**16 + 1},12\n")
    answer, machines = tmp_path / "s.xlsx", tmp_path / "machines.xlsx"
    assert cli("solve", jobs, "-o", answer, "--vertex-table", machines).status == 0
    sheet = openpyxl.load_workbook(answer).active
    assert [row[:4] for row in sheet.values] == [
        ("u", "v", "weight", "=note"),
        ("=1+1", "007", 2.5, "#N/A"),
        ("007", "b", "1/3", None),
        ("b", "b", str(10**16 + 1), "12"),
    ]
    assert {cell.data_type for row in sheet.rows for cell in row} == {"s", "n"}
    assert f"makespan {10**16 + 1:,}" in cli("verify", jobs, answer).out
    last = list(openpyxl.load_workbook(machines).active.values)[-1]
    assert last == ("b", str(10**16 + 1), str(10**16 + 1), 0, True)
    assert set(tmp_path.iterdir()) == {jobs, answer, machines}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u,v\na,\x1bb\n", "cannot hold the name"),
        (f"u,v,note\na,b,{'x' * 40_000}\n", "32,767"),
        ("u,v\na,b\na,b\na,b\n", "rows"),
    ],
    ids=["control character", "long text", "many rows"],
)
def test_what_a_sheet_cannot_hold_is_refused(text, cause, cli, file, tmp_path, monkeypatch):
    monkeypatch.setattr("gbp2w.write.workbook.MOST_ROWS", 3)
    assert_refused(cli("solve", file(text), "-o", tmp_path / "s.xlsx"), "s.xlsx", cause)


@pytest.mark.parametrize("name", [1.5, (0, 1), Fraction(1, 3)])
def test_ends_that_would_be_written_alike_are_refused_at_once(name):
    rows = [(name, str(name), 2)] * 2
    for run in (lambda: gbp2w.solve(rows), lambda: gbp2w.decide(rows, 2)):
        with pytest.raises(gbp2w.InputError, match="would both be written as"):
            run()
    apart = [(name, "x", 2), (str(name), "x", 2)] * 2
    assert gbp2w.verify(apart, gbp2w.solve(apart).to_dict())


@pytest.mark.parametrize("name", ["s.csv", "s.xlsx", "s.graphml", "s.dot"])
def test_only_json_tells_a_number_from_its_text(name):
    instance = gbp2w.solve([(1, "1", 2)]).instance
    with pytest.raises(gbp2w.InputError, match="would both be written as '1'"):
        writers.writer_for(Path(name)).check(instance)


@pytest.mark.parametrize("name", ["s.csv", "s.xlsx"])
def test_a_name_with_a_carriage_return_is_verified(name, cli, file, tmp_path):
    links = [{"source": "a\rb", "target": "c\r\nd"}] * 2
    jobs = file(json.dumps({"nodes": [{"id": "a\rb"}, {"id": "c\r\nd"}], "links": links}), "g.json")
    assert cli("solve", jobs, "-o", tmp_path / name).status == 0
    assert "makespan 1" in cli("verify", jobs, tmp_path / name).out


def test_a_solution_with_two_head_columns_is_refused(cli, file):
    twice = file("u,v,head,head\na,b,a,b\n", "s.csv")
    assert_refused(cli("verify", file("u,v\na,b\n"), twice), "head")
