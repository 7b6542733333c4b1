"""No way in runs a line of Python for each row, and each gives what row by row gives."""

import io
from collections import Counter
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.rationals import to_number
from gbp2w.formats.bulk.columns import MANY_ROWS
from gbp2w.formats.bulk.text import coded_text
from gbp2w.formats.cells.machines import machines_in, machines_in_all
from gbp2w.formats.cells.weights import plain_amounts
from gbp2w.formats.graphs.numbered import NumberedEdges
from gbp2w.formats.tables.text_table import TextTable
from gbp2w.model.instance import job_ids
from tests.formats.test_bulk import OFTEN, everything, in_bulk, texts
from tests.support.runs import examples

MTX = "%%MatrixMarket matrix coordinate real general\n"
PIECES = [*"ab1-,;|/+&'\"()[]{} \n\xa0", "none", "N/A", " and ", ", "]
PAIRS = st.tuples(
    st.sampled_from(["", "", "[", "(", "{'", " "]),
    st.sampled_from(["a", "db-1", "-", "none", ""]),
    st.sampled_from(["", ";", ", ", " ", "+", "/", "', '"]),
    st.sampled_from(["b", "é", "-", "and", "b c", ""]),
    st.sampled_from(["", "", "]", ")", "'}"]),
)
TEXT_CELLS = (PAIRS | st.lists(st.sampled_from(PIECES), max_size=5)).map("".join)
LISTS = st.lists(st.sampled_from(["a", 1, None, (1, 2)]), max_size=3)


@examples(3)
@given(st.lists(TEXT_CELLS) | st.lists(LISTS) | st.lists(st.integers()), st.booleans())
def test_machines_are_split_as_they_are_cell_by_cell(cells, is_plural):
    listed = [machines_in(cell, is_plural) for cell in cells]
    counts, pairs = machines_in_all(cells, is_plural)
    assert counts.tolist() == list(map(len, listed))
    assert pairs.tolist() == [[*names, "", ""][:2] for names in listed]


def test_one_column_of_machines_is_read_as_it_is_row_by_row():
    taken = Counter()
    jobs = st.sampled_from(["j1", "j2", "j3", "j4", " j1", "Total"])
    hosts = st.sampled_from([["a", "b", "c"], ["a;b", "a", "[b, c]"], ["a", "b", "", "-", "sum"]])

    @given(hosts, st.sampled_from([["1"], ["1", "1.0", "2", ""]]), st.data())
    def check(machines, sizes, data):
        row = st.tuples(jobs, st.sampled_from(machines), st.sampled_from(sizes))
        rows = data.draw(st.lists(row, min_size=1, max_size=5))
        text = data.draw(texts(["job", "hosts", "size"], rows))
        careful = everything(lambda: gbp2w.read(io.StringIO(text)))
        by_row = patch.object(TextTable, "regular", autospec=True, side_effect=TextTable.regular)
        with in_bulk(), by_row as regular:
            assert everything(lambda: gbp2w.read(io.StringIO(text))) == careful
        taken[not regular.called and "machines in column" in careful] += 1

    check()
    assert taken[True] > taken.total() * OFTEN


@given(st.lists(st.tuples(st.text("abc", min_size=1, max_size=2), st.integers(1, 3))), st.data())
def test_copies_in_any_order_make_their_jobs(jobs, data):
    jobs = dict(enumerate([("ab", 1), *jobs]))
    copies = [
        (job, host, size if at == 0 else data.draw(st.sampled_from([size, f"{size}.0", ""])))
        for job, (hosts, size) in jobs.items()
        for at, host in enumerate(hosts)
    ]
    copies = data.draw(st.permutations(copies))
    text = "job,host,size\n" + "".join(f"{job},{host},{size}\n" for job, host, size in copies)
    instance = gbp2w.read(io.StringIO(text))
    order = list(dict.fromkeys(job for job, _, _ in copies))
    hosts = {job: [host for of, host, _ in copies if of == job] for job in order}
    assert job_ids(instance) == list(map(str, order))
    assert list(instance.rows()) == [(hosts[j][0], hosts[j][-1], jobs[j][1]) for j in order]


@pytest.mark.parametrize("blank", [",", '"",""', " ,\xa0"])
def test_only_a_row_of_blank_cells_makes_a_blank_column_step_aside(blank):
    assert coded_text("a,\nb,\n", 0, ",", 2, [[1]])[0].values == [""]
    for text in (f"{blank}\na,\n", f"a,\n{blank}\nb,\n", f"a,\n{blank}"):
        assert coded_text(text, 0, ",", 2, [[1]]) is None


ODD_WORDS = st.sampled_from(["", "0", "01", "4", "x", "-1", "1.5", "%", "c", "n", "1 2", "\n", "٣"])


@st.composite
def numbered_graphs(draw):
    """Its format and its text, in which a word may be another."""
    vertex, weight = st.integers(1, 3), st.sampled_from([[1], [2], ["2.5"]])
    has_weights, load = draw(st.booleans()), draw(st.sampled_from([[], [7]]))
    edge = st.tuples(vertex, vertex, weight if has_weights else st.just([]))
    rows = draw(st.lists(edge, min_size=1, max_size=5))
    name, m = draw(st.sampled_from(["mtx", "dimacs", "metis"])), len(rows)
    if name == "metis":
        arcs = draw(st.permutations(rows + [(v, u, w) for u, v, w in rows if u != v]))
        top = f"3 {m} 0{len(load)}{has_weights:d}"
        lines = [load + [x for u, v, w in arcs if u == at for x in (v, *w)] for at in (1, 2, 3)]
    else:
        mark = draw(st.sampled_from([[], ["e"], ["a"]])) if name == "dimacs" else []
        banner = MTX if has_weights else MTX.replace("real", "pattern")
        top = f"p edge 3 {m}" if name == "dimacs" else f"{banner}3 3 {m}"
        lines = [[*mark, u, v, *w] for u, v, w in rows]
    for odd in draw(st.lists(ODD_WORDS, max_size=1)):
        line = draw(st.sampled_from(lines))
        at = draw(st.integers(0, len(line)))
        line[at : at + 1] = [odd]
    body = (" ".join(map(str, line)) for line in lines)
    return name, "\n".join([top, *body]) + draw(st.sampled_from(["", "\n", "\n\n"]))


def with_loads(read):
    described = everything(read)
    return described, dict(read().loads) if described.startswith("(") else None


def test_numbered_graphs_are_read_as_they_are_line_by_line():
    taken = Counter()

    @examples(3)
    @given(numbered_graphs(), st.booleans())
    def check(graph, unweighted):
        def read():
            return gbp2w.read(io.StringIO(graph[1]), format=graph[0], unweighted=unweighted)

        careful, add_all = with_loads(read), NumberedEdges.add_all
        spy = patch.object(NumberedEdges, "add_all", autospec=True, side_effect=add_all)
        with in_bulk(), spy as quick:
            assert with_loads(read) == careful
        taken[graph[0]] += quick.called

    check()
    assert all(taken[name] for name in ("mtx", "dimacs", "metis"))


@given(
    st.lists(st.sampled_from(["a", "b", " a", "c", "é", "e\u0301", "", "-", "Total"]), min_size=1),
    st.sampled_from([["1", "2.5"], ["1", "2 GB", "-1", "", "total"]]),
    st.data(),
)
def test_loads_are_read_as_they_are_row_by_row(names, amounts, data):
    rows = [(name, data.draw(st.sampled_from(amounts))) for name in names[:4]]
    text = data.draw(texts(["vertex", "load"], rows))

    def read():
        return gbp2w.read(io.StringIO("u,v,size\na,é,1 MB\nb,b,2 MB\n"), loads=io.StringIO(text))

    careful = with_loads(read)
    with in_bulk():
        assert with_loads(read) == careful


@given(st.lists(st.floats(1e-99, 1e99), min_size=1))
def test_floats_with_exponents_are_plain_amounts(floats):
    assert repr(plain_amounts(floats, has_points=True)) == repr(list(map(to_number, floats)))


def test_an_absurd_count_of_vertex_weights_is_refused_in_a_large_file():
    text = f"2 {2 * MANY_ROWS} 010 {10**25}\n1 2\n1 1\n"
    with pytest.raises(gbp2w.InputError, match="line 2: a weight is missing"):
        gbp2w.read(io.StringIO(text), format="metis", unweighted=True)


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["0", "2", "02", "1.5", "1.234", "1,5", "1e-05", "1h30", "1 h\n2"]),
            st.sampled_from([" GB", " GB", "GB", " MB", "M", "m", " Gb", "h", " x", ""]),
        ).map("".join),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from(["u,v,size", "u;v;size", "u,v,size (MB)"]),
)
def test_sizes_with_units_are_read_as_they_are_cell_by_cell(sizes, header):
    text = "\n".join([header, *(header[1].join(["a", "b", f'"{size}"']) for size in sizes)])
    with patch("gbp2w.formats.cells.weights._plain_with_units", return_value=None):
        careful = everything(lambda: gbp2w.read(io.StringIO(text)))
    assert everything(lambda: gbp2w.read(io.StringIO(text))) == careful


@examples(3)
@given(st.integers(1, 2), st.sampled_from([0, 1000]), st.data())
def test_any_cells_are_split_as_the_csv_module_splits_them(width, block, data):
    content = st.text('a0 "\t\xa0é', max_size=3)
    cell = content | content.map(lambda text: '"' + text.replace('"', '""') + '"')
    line = st.lists(cell, min_size=width, max_size=width).map(",".join) | st.just("")
    text = "\n".join(["a" + ",b" * (width - 1), *data.draw(st.lists(line, max_size=3))])
    with in_bulk(block):
        coded = coded_text(text, 0, ",", width, [range(width)])
    if coded:
        rows = list(map(coded[0].row, range(len(coded[0].ids))))
        assert rows == list(TextTable(text, ",", None).rows())


def test_an_empty_line_is_no_row_in_a_table_of_one_column():
    assert coded_text("a\n\nb\n\n", 0, ",", 1, [[0]])[0].ids.tolist() == [[0], [1]]
