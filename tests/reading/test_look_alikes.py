"""Input that would pass for another instance: it is read rightly, doubted, or refused."""

import io
import re

import openpyxl
import pandas as pd
import pytest

import gbp2w

PAIR = "job,size,host1,host2\n"


def read(text, **options):
    return gbp2w.read(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "text",
    [
        "| u | v |\n|:---|---:|\n| a | b |\n| b | c |\n",
        " u | v\n---+---\n a | b\n b | c\n(2 rows)\n\n",
        "+---+---+\n| u | v |\n+---+---+\n| a | b |\n| b | c |\n+---+---+\n2 rows in set (0 sec)",
        "source  target\n------  ------\na       b\nb       c\n",
    ],
)
def test_ruled_lines_are_no_edges(text):
    instance = read(text)
    assert list(instance.rows()) == [("a", "b", 1), ("b", "c", 1)]
    assert "ruled lines skipped" in instance.origin.description
    assert not instance.origin.warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job,host1,host2\nx,a,b\njob,host1,host2\ny,b,c\n", "line 3: the header stands here"),
        ("(1, 2)\n(2, 3)\n", "like (a, b)"),
        ("1 -- 2\n2 -- 3\n", "like a -> b"),
        ("1: 2 3\n2: 3 4\n", "like a: b c"),
        ("5,a,b\n3,b,c\n", 'columns="2,3,1"'),
        (PAIR + "x,30%,a,b\n", "without its sign"),
        ("task,hours,worker1,worker2\nx,3,a,b\n", "is the column 'hours' the size?"),
        ("%YAML 1.2\na: b\n", "YAML"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(gbp2w.InputError, match=re.escape(cause)):
        read(text)


def test_marks_can_be_names_after_all():
    assert list(read("a: b\nc: b\n", header=False).vertices) == ["a:", "b", "c:"]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (PAIR + "x,3,a,b\ny,5,b,any\n", "'any' is read as one machine's name"),
        (PAIR + "x,3,0,2\ny,5,2,-1\n", "'-1' is read as a machine"),
        (PAIR + "x,3,yes,yes\ny,5,no,yes\n", "looks like a yes or a no"),
        (PAIR + "x,8 Gb,a,b\ny,1 GB,b,c\n", "'8 Gb' is read as bytes"),
        ("u,v,size,unit\na,b,3,GB\nb,c,500,MB\n", "all numbers count as in one unit"),
        ("u,v,size,load\na,b,3,7\n", "the column 'load' is left out"),
        ('{"jobs": [{"hosts": ["a", "b"]}], "machines": {"a": 4}}', "the key 'machines'"),
    ],
)
def test_doubts(text, doubt):
    (warning,) = read(text).origin.warnings
    assert doubt in warning


@pytest.mark.parametrize(
    "text",
    [
        PAIR + "x,3,0,1\ny,5,1,0\n",
        PAIR + "x,3,host1,host2\n",
        PAIR + "x,8 gb,a,b\ny,1 gb,b,c\n",
        "u,v,size,unit\na,b,3,GB\nb,c,5,GB\n",
        "u,v,weight\nany,-1,3\n",
    ],
)
def test_no_doubts(text):
    assert read(text).origin.warnings == ()


def test_a_merged_cell_stands_for_each_of_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in (PAIR.strip(), "x,1,a,b", "y,2,,c", "z,3,,d"):
        book.active.append([cell or None for cell in row.split(",")])
    book.active.merge_cells("C2:C3")
    book.save(tmp_path / "jobs.xlsx")
    instance = gbp2w.read(tmp_path / "jobs.xlsx")
    assert list(instance.rows()) == [("a", "b", 1), ("a", "c", 2), ("d", "d", 3)]
    assert "merged cells" in instance.origin.description


def test_labels_count_in_pandas_rows_and_indexes():
    frame = pd.DataFrame({"weight": [3, 4], "u": [7, 8], "v": [8, 9]})
    rows = [row for _, row in frame.iterrows()]
    for graph in (rows, frame.groupby(["u", "v"]).sum(), frame.set_index("u")):
        assert list(gbp2w.solve(graph).instance.rows()) == [(7, 8, 3), (8, 9, 4)]


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ({("a", "b"): 3}.items(), "('a', 'b') is read as one vertex"),
        ([("x", ("a", "b"), 3)], "('a', 'b') is read as one vertex"),
        ([(1, "2", 1), (2, "3", 1)], "2 and '2' are read as two vertices"),
    ],
)
def test_doubts_about_rows(rows, doubt):
    (warning,) = gbp2w.solve(rows).warnings
    assert doubt in warning


def test_a_set_of_three_is_no_edge():
    with pytest.raises(gbp2w.InputError, match="has no order"):
        gbp2w.solve([{1, 2, 3}])


def test_no_option_is_advised_for_a_solution_or_a_start(file):
    jobs, answer = [("é", "b", 1)], file("u,v,head\né,b,b\n".encode("cp1252"))
    for result in (gbp2w.verify(jobs, answer), gbp2w.solve(jobs, start=answer)):
        (warning,) = result.warnings
        assert warning.endswith("if names look wrong, save it as UTF-8")
