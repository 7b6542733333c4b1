"""What the writers spell in blocks is what the standard library would spell."""

import csv
import io
import re
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number, looks_numeric
from gbp2w.model.loads import total_loads
from gbp2w.model.names import csv_cells, from_csv_cells
from gbp2w.write.csv_file import write_csv
from gbp2w.write.tables import input_table

FORMULA = r"'*\s*[=+\-@]|'*[\t\r]"
WORD = st.sampled_from(["0", "1", "07", "a", "a ", "a\0", "é", "True", "1.0"])
PLAIN = WORD | st.sampled_from([0, 1, 7])
ANY = PLAIN | st.sampled_from([True, 1.0, None, (0, 1), "(0, 1)", np.str_("a"), np.int64(7)])
TEXT = st.text(st.sampled_from("a1 \t\r\n\0\x1c\xa0,\"'#%=+-@"), max_size=3)
AMOUNT = st.sampled_from([0, 1, 2, Fraction(1, 3), Fraction(5, 2), 10**30])


def csv_cell(value):
    if isinstance(value, Fraction):
        return format_number(value)
    text = "" if value is None else str(value)
    return f"'{text}" if re.match(FORMULA, text) and not looks_numeric(text) else text


@given(st.lists(TEXT) | st.lists(st.integers() | st.booleans()) | st.lists(ANY | AMOUNT | TEXT))
def test_a_column_is_spelled_as_its_cells_are(values):
    assert csv_cells(values) == list(map(csv_cell, values))


@given(st.lists(TEXT))
def test_what_was_kept_from_being_a_formula_is_read_back(texts):
    assert list(from_csv_cells(csv_cells(texts))) == texts


CELL = TEXT | st.sampled_from(["a", "", " b", "é", "long" * 20])


@given(st.lists(CELL, min_size=1, max_size=4), st.data())
def test_the_csv_is_that_of_the_csv_module(values, data):
    position = st.integers(-1, len(values) - 1)
    at = np.array(data.draw(st.lists(st.tuples(position, position))), dtype=int).reshape(-1, 2)
    rows = [(values[u], values[v]) for u, v in at]
    plain, quick = io.StringIO(), io.StringIO()
    marked = any(first.lstrip().startswith(("#", "%")) for first, _ in rows)
    quotes_all = marked or any("\r" in cell for row in rows for cell in row)
    quoting = csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
    csv.writer(plain, lineterminator="\n", quoting=quoting).writerows([("u", "v"), *rows])
    write_csv({"u": Column(values, at[:, 0]), "v": Column(values, at[:, 1])}, quick)
    assert quick.getvalue() == plain.getvalue()


def test_carried_columns_keep_their_rows_across_blocks():
    text = "u,v,weight,note\n" + "".join(
        f"a,b,{'big' if i % 3 else 1},n{i}\n" for i in range(40_000)
    )
    instance = gbp2w.read(io.StringIO(text), weight_map="big=5,1=1")
    written = io.StringIO()
    write_csv(input_table(instance, csv_cells), written)
    assert written.getvalue() == text


NAME = st.sampled_from(["a", 'é", ', "\0", "long" * 20, 3, (0, 1)])
ROWS = st.lists(st.tuples(NAME, NAME, AMOUNT), max_size=6)


@given(ROWS, AMOUNT, AMOUNT)
def test_loads_are_the_sums_of_their_rows(rows, own, threshold):
    instance = gbp2w.solve([("a", 3, 1), *rows], loads={"a": own}).instance
    sums = [
        sum(weight for u, _, weight in instance.rows() if u == vertex)
        + instance.loads.get(vertex, 0)
        for vertex in instance.vertices
    ]
    loads, vertices = total_loads(instance, instance.u), range(len(sums))
    assert (loads.column().cells(), loads.highest()) == (sums, max(sums))
    assert loads.at_least(threshold).tolist() == [v for v in vertices if sums[v] >= threshold]
