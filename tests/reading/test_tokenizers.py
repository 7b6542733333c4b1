"""Both tokenizers, and every holder of objects, fill the same grid as the plainest code would."""

import csv
import io
from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.rationals import to_number
from gbp2w.reading.grid import tokenizing
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.numbering import Numbering
from gbp2w.reading.values.weights import plain_amounts
from tests.support.runs import examples, to_instance

CONTENT = st.text('a0 "\t\xa0é\u3000,\x1c', max_size=3) | st.sampled_from(
    ["x" * 9, "x" * 129, "a\nb"]
)
FIELD = CONTENT | CONTENT.map(lambda text: '"' + text.replace('"', '""') + '"')
LINES = st.lists(st.lists(FIELD, max_size=4).map(",".join), max_size=6)
BLOCKS = st.sampled_from([0, 10, 1000])


@contextmanager
def in_blocks(size):
    with patch.object(tokenizing, "BLOCK", size):
        yield


def assert_grid_has(grid, numbered_rows):
    rows = [row for _, row in numbered_rows]
    assert [grid.row(at) for at in range(len(grid))] == rows
    assert grid.numbers.tolist() == [number for number, _ in numbered_rows]
    assert grid.all_cells().cells() == [cell for row in rows for cell in row]
    padded = [[*row, "", "", ""] for row in rows]
    both = [row[at] for row in padded for at in (2, 0)]
    assert grid.column(2, 0).cells() == both
    assert list(grid.column(2, 0).values) == list(dict.fromkeys(both))
    assert grid.has_repeats(0, 1) == (len({tuple(row[:2]) for row in padded}) < len(rows))
    odd = grid.only(np.arange(len(grid)) % 2 == 1)
    assert odd.column(2, 0).cells() == [row[at] for row in padded[1::2] for at in (2, 0)]
    assert odd.column(1).cells() == [row[1] for row in padded[1::2]]


def by_the_csv_module(text):
    reader, rows, line = csv.reader(io.StringIO(text, newline="\n"), skipinitialspace=True), [], 1
    for row in reader:
        if "".join(row).strip():
            rows.append((line, row))
        line = reader.line_num + 1
    return rows


def test_fields_are_split_as_the_csv_module_splits_them():
    taken = Counter()

    @examples(5)
    @given(LINES, st.sampled_from(["", "\n"]), BLOCKS)
    def check(lines, end, block):
        text = "\n".join(lines) + end
        careful = patch.object(tokenizing, "csv_rows", wraps=tokenizing.csv_rows)
        with in_blocks(block), careful as spy:
            try:
                grid = Grid.of(tokenizing.table_cells(text, ","))
            except gbp2w.InputError:
                with pytest.raises(csv.Error):
                    list(csv.reader(io.StringIO(text), skipinitialspace=True, strict=True))
                return
        assert_grid_has(grid, by_the_csv_module(text))
        taken[spy.called] += '"' in text

    check()
    assert min(taken[True], taken[False]) > 0


@examples(3)
@given(st.text("ab \t\n\n\xa0\x1c\x01é#", max_size=20), BLOCKS)
def test_words_are_split_as_str_split_splits_them(text, block):
    with in_blocks(block):
        grid = Grid.of(tokenizing.word_cells(text))
    lines = enumerate(text.split("\n"), 1)
    assert_grid_has(grid, [(number, line.split()) for number, line in lines if line.split()])


INTEGERS = st.sampled_from([0, 1, 2, 3, 100, 2**40])
FLOATS = st.sampled_from([1.0, 2.0, 0.5, 2.5, 0.25, 4096.0])
STRINGS = st.sampled_from(["a", "b", " a", "db-17.example", "é", 'a""', "1", "a\n", "a\0"])
ENDS = st.sampled_from([(INTEGERS, np.int64), (INTEGERS, np.uint64), (STRINGS, object)])
WEIGHTS = st.sampled_from([(INTEGERS, np.int64), (FLOATS, np.float64), (FLOATS, np.float32)])
HOLDERS = {
    "columns": lambda columns: tuple(columns.values()),
    "rows": lambda columns: list(zip(*(c.tolist() for c in columns.values()), strict=True)),
    "records": lambda columns: np.rec.fromarrays(list(columns.values()), names=list(columns)),
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame({k: pd.array(c) for k, c in columns.items()}),
    "polars": pl.DataFrame,
    "arrow": pa.table,
}


@given(st.sampled_from(list(HOLDERS)), ENDS, ENDS, WEIGHTS, st.data())
def test_every_holder_of_columns_gives_their_rows(holder, u, v, weight, data):
    size = data.draw(st.integers(1, 7))
    columns = {
        name: np.array(data.draw(st.lists(values, min_size=size, max_size=size)), kind)
        for name, (values, kind) in {"u": u, "v": v, "weight": weight}.items()
    }
    rows = HOLDERS["rows"](columns)
    with in_blocks(3):
        instance = to_instance(HOLDERS[holder](columns))
    assert list(instance.rows()) == rows
    assert instance.vertices == list(dict.fromkeys(end for row in rows for end in row[:2]))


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


@given(st.lists(st.floats(1e-99, 1e99), min_size=1))
def test_floats_with_exponents_are_plain_amounts(floats):
    assert repr(plain_amounts(floats, has_points=True)) == repr(list(map(to_number, floats)))


def test_an_absurd_count_of_vertex_weights_is_refused():
    with pytest.raises(gbp2w.InputError, match="line 2: a weight is missing"):
        gbp2w.read(io.StringIO(f"2 1 010 {10**25}\n1 2\n1 1\n"), format="metis", unweighted=True)


@pytest.mark.parametrize(
    ("rows", "jobs"),
    [('a,5" disk,1\n# old,c,7\nb,c,2\n', 2), ('a,"b\n# in a cell",1\n# "old,c,7\nb,c,2\n# x\n', 2)],
)
def test_only_a_quote_that_opens_a_cell_hides_a_comment(file, rows, jobs):
    assert len(gbp2w.read(file("u,v,weight\n" + rows), comments=True)) == jobs
