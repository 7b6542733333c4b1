"""Large columns are read by NumPy. That gives exactly what row by row gives, or steps aside."""

import io
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.formats import directions
from gbp2w.formats.builder import Encoded
from gbp2w.formats.bulk import text as bulk_text
from gbp2w.formats.bulk.numbering import Numbering
from gbp2w.formats.cells.weights import plain_amounts
from gbp2w.formats.objects import to_instance
from gbp2w.model.instance import edge_attributes, edge_column
from tests.support.runs import examples

NAMES = st.sampled_from(
    [
        ["0", "1", "2", "3", "007", "7", "12345678", "123456789"],
        ["a", "b", "A", "db-17", "db-17.example.org", "db-17.example.com", "é", "e\u0301", "東京"],
        ["a", "b", "c", " a", "b ", "", "-", "NA", "Total", "x y", "#a", "a,b", 'a"b', '"'],
        ["a", "b", "c", "d", "a\nb", "a\xa0b", "a\x1cb", "a\x01", "'=a", "x" * 128, "x" * 129],
    ]
)
WEIGHTS = st.sampled_from(
    [["1", "2", "5"], ["1.5", "2", "02", "0.25", "1.250"], ["2", " 2", "1/3", "1,5", "", "3 GB"]]
)
HEADERS = ["u v weight", "weight to from", "job size host1 host2", "u v", "u v weight note"]
OPTIONS = [{}, {}, {}, {"unweighted": True}, {"weight_map": "=4"}, {"merge_directions": True}]
OFTEN = 0.15  # many of the drawn inputs are irregular on purpose
STRAY_LINES = ["", "", " ", "# a remark", ",,", "\t\t", "a", "a b c d e", '"a', 'a,"b"c,1']


@st.composite
def tables(draw):
    """The columns' headings, and the rows."""
    names, weights = st.sampled_from(draw(NAMES)), st.sampled_from(draw(WEIGHTS))
    header = draw(st.sampled_from(HEADERS)).split()
    cells = [weights if heading in ("weight", "size") else names for heading in header]
    return header, draw(st.lists(st.tuples(*cells), min_size=1, max_size=9))


@st.composite
def texts(draw, header, rows):
    separator = draw(st.sampled_from([",", ",", "\t", ";", "|", " ", " ", ", ", " \t "]))
    quoting = draw(st.sampled_from(["where needed", "where needed", "always", "never"]))

    def written(cell):
        is_needed = any(mark in cell for mark in (separator[0], '"', "\n"))
        if quoting == "always" or (quoting == "where needed" and is_needed):
            return '"' + cell.replace('"', '""') + '"'
        return cell

    lines = [separator.join(map(written, row)) for row in rows]
    for line in draw(st.lists(st.sampled_from(STRAY_LINES), max_size=1)):
        lines.insert(draw(st.integers(0, len(lines))), line)
    top = separator.join(header)
    above = draw(st.sampled_from([[top], [top], [], ["# made today", f"# {top}"], ["Jobs", top]]))
    end = draw(st.sampled_from(["\n", "\r\n"]))
    return end.join(above + lines) + draw(st.sampled_from([end, "", 2 * end]))


def everything(read):
    try:
        instance = read()
    except gbp2w.InputError as error:
        return str(error)
    for name in instance.origin.columns:
        by_rows = [attributes.get(name) for attributes in edge_attributes(instance)]
        assert repr(edge_column(instance, name)) == repr(by_rows)
    return repr(
        (
            list(instance.vertices),
            [ids.tolist() for ids in (instance.u, instance.v, instance.weight_ids)],
            list(instance.weight_values),
            replace(instance.origin, edge_attributes=None),
            list(edge_attributes(instance)),
        )
    )


@contextmanager
def in_bulk(block=20):
    with (
        patch("gbp2w.formats.bulk.columns.MANY_ROWS", 0),
        patch("gbp2w.formats.bulk.text.BLOCK", block),
        patch("gbp2w.core.arrays.BLOCK", 3),
    ):
        yield


def compare(read, taken, block=20):
    with patch("gbp2w.formats.cells.weights.plain_amounts", return_value=None):
        careful = everything(read)
    with in_bulk(block), patch.object(Encoded, "of", wraps=Encoded.of) as quick:
        assert everything(read) == careful
    taken[quick.called] += 1


def test_text_is_read_as_it_is_row_by_row():
    taken = Counter()

    @examples(3)
    @given(tables(), st.sampled_from(OPTIONS), st.sampled_from([0, 20, 1000]), st.data())
    def check(table, options, block, data):
        text = data.draw(texts(*table))
        compare(lambda: gbp2w.read(io.StringIO(text), **options), taken, block)

    check()
    assert taken[True] > taken.total() * OFTEN
    assert taken[False] > 0


@pytest.mark.parametrize(
    "text",
    [
        "u,v,weight\r\ndb-17,db-2,1.5\r\ndb-2,é,2\r\n\r\n",
        '"job","size","host1","host2"\n"a, ""b""",2,"x","y"\n"c",3,"x",\n',
        "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n10\t20\n20\t30",
        "% sym\n 10  20 2\n\n20\t30 5 \n",
        "u; v; weight\na; b; 1,5\n",
    ],
)
def test_usual_files_are_read_in_bulk(text):
    taken = Counter()
    compare(lambda: gbp2w.read(io.StringIO(text)), taken)
    assert taken[True]


def test_a_solution_is_matched_as_it_is_row_by_row(tmp_path):
    taken, coded_text = Counter(), bulk_text.coded_text

    def counted(*arguments):
        coded = coded_text(*arguments)
        taken[coded is not None] += 1
        return coded

    def verdict(instance):
        try:
            return gbp2w.verify(instance, tmp_path / "answer.csv")
        except gbp2w.InputError as error:
            return str(error)

    @given(tables(), st.data())
    def check(table, data):
        header, rows = table
        try:
            instance = to_instance(pd.DataFrame(rows, columns=header), None, None, None)
        except gbp2w.InputError:
            return
        end = header.index(instance.origin.end_columns[0])
        answer = data.draw(st.just(rows) | st.permutations(rows) | st.just(rows[1:] + rows[-1:]))
        text = data.draw(texts([*header, "head"], [(*row, row[end]) for row in answer]))
        (tmp_path / "answer.csv").write_bytes(text.encode())
        careful = verdict(instance)
        with in_bulk(), patch.object(bulk_text, "coded_text", counted):
            assert verdict(instance) == careful

    check()
    assert taken[True] > taken.total() * OFTEN


INTEGERS = st.sampled_from([0, 1, 2, 3, 100, 2**40, -1])
FLOATS = st.sampled_from([0.0, 1.0, 2.0, 3.0, 0.1, 2.5, 1e-7, 1e22, -0.0, np.nan, np.inf])
STRINGS = st.sampled_from(["a", "b", " a", "db-17.example", "é", 'a""', "1", "", "a\n", "a\0"])
MIXED = st.sampled_from([1, 2, 2**70, 1.0, True, None])
COLUMNS = st.sampled_from(
    [(INTEGERS, np.int64)] * 3
    + [(INTEGERS, np.uint64), (INTEGERS, np.int8), (FLOATS, np.float64), (FLOATS, np.float32)]
    + [(STRINGS, object), (st.sampled_from(["1", "2.5", "x" * 9]), object), (MIXED, object)]
)
HOLDERS = {
    "columns": lambda columns: tuple(columns.values()),
    "rows": lambda columns: list(zip(*(c.tolist() for c in columns.values()), strict=True)),
    "array": lambda columns: np.column_stack(list(columns.values())),
    "records": lambda columns: np.rec.fromarrays(list(columns.values()), names=list(columns)),
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame({k: pd.array(c) for k, c in columns.items()}),
    "polars": pl.DataFrame,
    "arrow": pa.table,
}


def as_array(values, kind):
    return np.array(values, object if kind is object else None).astype(kind)


def test_arrays_are_read_as_they_are_row_by_row():
    taken = Counter()

    @given(st.sampled_from(list(HOLDERS)), COLUMNS, COLUMNS, st.integers(1, 7), st.data())
    def check(holder, ends, weights, size, data):
        kinds = {"u": ends, "v": data.draw(st.just(ends) | COLUMNS), "weight": weights}
        columns = {
            name: as_array(data.draw(st.lists(values, min_size=size, max_size=size)), kind)
            for name, (values, kind) in kinds.items()
        }
        is_mixed = any(values is MIXED for values, _ in kinds.values())  # Arrow has one type
        graph = HOLDERS["rows" if is_mixed else holder](columns)
        compare(lambda: to_instance(graph, None, None, None), taken)

    check()
    assert taken[True] > taken.total() * OFTEN


@pytest.mark.parametrize("distinct", [3, 300, 10**6])
def test_keys_are_numbered_as_a_dict_would(distinct):
    random, numbering, numbers = np.random.default_rng(distinct), Numbering(), {}
    for words, size in [(1, 1), (1, 0), (1, 5000), (3, 40), (2, 9000), (1, 5000)]:
        keys = random.integers(0, distinct, (words, size)).astype(np.uint64)
        padded = [(*key, 0, 0)[:3] for key in keys.T.tolist()]
        expected = [numbers.setdefault(key, len(numbers)) for key in padded]
        assert numbering.numbers(keys).tolist() == expected
    assert list(map(tuple, numbering.keys().T.tolist())) == list(numbers)


@pytest.mark.parametrize("cells", [["1\n2"], ["1", ""], ["1."], ["٣"], [-1], [True], ["1" * 101]])
def test_other_weights_than_plain_ones_are_left_to_the_careful_reading(cells):
    assert plain_amounts(cells, has_points=True) is None


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), max_size=12))
def test_the_bound_on_pairs_in_both_directions_holds(rows):
    both = {frozenset(row) for row in rows if row[0] != row[1] and row[::-1] in rows}
    assert directions._most_in_both_directions(to_instance(rows, None, None, None)) >= len(both)
