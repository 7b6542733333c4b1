"""One clear line and exit status 2; and whatever the bytes, an instance or an input error."""

import csv
import gzip
import io
import json
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core import limits
from gbp2w.core.rationals import format_number, to_number
from gbp2w.reading.options import FORMATS
from tests.reading.samples import SAMPLES
from tests.support.runs import examples

MTX = "%%MatrixMarket matrix coordinate pattern general\n"
PRIMES = [p for p in range(2, 3000) if all(p % d for d in range(2, min(p, 55)))]
BAD = {
    "empty": ("a.csv", "", "empty"),
    "NaN": ("a.csv", "u,v,w\na,b,1\na,b,NaN\n", "line 3: the weight 'NaN' is not a finite"),
    "infinity": ("a.txt", "a b inf\n", "line 1: the weight 'inf' is not a finite"),
    "zero denominator": ("a.csv", "a,b,1/0\n", "divides by zero"),
    "exponent": ("a.csv", "a,b,1e999999999\n", "exponent past the limit"),
    "digits": ("a.csv", f"a,b,{'9' * 5000}\n", "more than 100 digits"),
    "denominators": ("a.csv", "".join(f"a,b,1/{p}\n" for p in PRIMES), "common denominator"),
    "cut CSV": ("a.csv", "u,v,w\na,b,1\na,b", "line 3: 2 fields"),
    "one column": ("a.csv", "a\nb\n", "line 1: 'a' is not an edge"),
    "binary": ("a.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "binary"),
    "stray byte": ("a.csv", "é,b\n".encode() + b"a\xff,b\n", "line 2: a byte is not UTF-8"),
    "cut gzip": ("a.gz", gzip.compress(b"a,b,1\n" * 99)[:-9], "cut off"),
    "gzip bomb": ("a.gz", gzip.compress(b"a,b,1\n" * 2**20) * 12, "unpacks to more"),
    "cut xlsx": ("a.xlsx", b"PK\x03\x04abc", "xlsx"),
    "too few entries": ("a.mtx", MTX + "3 3 2\n1 2\n", "declares 2 edges, but there are 1"),
    "entry out of range": ("a.mtx", MTX + "3 3 1\n1 4\n", "line 3: '4' is not a vertex"),
    "not square": ("a.mtx", MTX + "3 4 0\n", "not square"),
    "declared vertices": ("a.mtx", MTX + f"{10**12} {10**12} 0\n", "past the limit"),
    "declared edges": ("a.col", f"p edge 3 {10**12}\n", "past the limit"),
    "too many edges": ("a.col", "p edge 3 1\ne 1 2\ne 1 3\n", "declares 1 edges, but there are 2"),
    "cut METIS": ("a.graph", "9000000 2\n2\n1 3\n", "cut off"),
    "one-sided METIS": ("a.graph", "3 2\n2 3\n1\n\n", "3 does not list 1"),
    "cut GraphML": ("a.graphml", SAMPLES["plain.graphml"][:-20], "cut off"),
    "XML entities": ("a.graphml", '<!DOCTYPE g [<!ENTITY a "aa">]><graphml/>', "entity"),
    "deep XML": ("a.graphml", "<graphml>" + "<a>" * 200, "nested"),
    "cut GML": ("a.gml", SAMPLES["plain.gml"][:-3], "cut off"),
    "deep GML": ("a.gml", "graph [" + " a [" * 200, "nested"),
    "undeclared node": (
        "a.gml",
        "graph [\nedge [ source 1 target 2 ] ]",
        "line 2: the edge ends at '1'",
    ),
    "cut JSON": ("a.json", SAMPLES["links.json"][:-3], "cut off"),
    "deep JSON": ("a.json", "[" * 10**6, "nested"),
    "unknown attribute": ("a.json", '{"links": [{"source": 1, "target": 2, "km": 3}]}', "--weight"),
    "true as a weight": ("a.json", '[{"source": 1, "target": 2, "weight": true}]', "edge 1"),
}


def assert_refused(result, *causes):
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert all(str(cause) in result.err for cause in causes), result.err


@pytest.mark.parametrize("case", BAD)
def test_a_bad_instance(case, cli, file):
    name, content, cause = BAD[case]
    assert_refused(cli("solve", file(content, name)), name, cause)


def test_a_loads_file_whose_only_other_column_is_unknown(file):
    instance = gbp2w.read(file("u,v\na,b\n"), loads=file("host,loa\na,5\n", "loads"))
    assert instance.loads == {"a": 5}
    assert "'loa' is taken for work" in instance.origin.warnings[0]


def test_a_folder_and_a_missing_file(cli, tmp_path):
    assert_refused(cli("solve", tmp_path), "a folder")
    assert_refused(cli("solve", tmp_path / "none.csv"), "none.csv", "no such file")


def test_the_limits_on_edges_and_bytes(cli, file, monkeypatch):
    path = file("a,b\n" * 2000)
    monkeypatch.setattr(limits, "EDGES", 1000)
    assert_refused(cli("solve", path), "edges are past the limit of 1,000")
    monkeypatch.setattr(limits, "BYTES", 1000)
    assert_refused(cli("solve", path), "more than the limit")


def test_entities_in_a_workbook(cli, file):
    honest, changed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(honest)
    with zipfile.ZipFile(honest) as source, zipfile.ZipFile(changed, "w") as copy:
        for name in source.namelist():
            prefix = b'<!DOCTYPE w [<!ENTITY a "aa">]>' * ("sheet1" in name)
            copy.writestr(name, prefix + source.read(name))
    assert_refused(cli("solve", file(changed.getvalue(), "a.xlsx")), "entity")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"heads": ["a"', "cut off"),
        ('{"heads": ' + "[" * 10**6, "nested"),
        ('{"heads": ["a"], "makespan": 1e999999999}', "exponent"),
        ('{"heads": ["a"], "makespan": ' + "9" * 9000 + "}", "digits"),
        ('{"heads": ["a"], "lower_bound": NaN}', "finite"),
        ('{"heads": ["a"], "makespan": true}', "not a number"),
        ('{"heads": "a"}', "must be a list"),
        ('{"heads": ["a"], "heads": ["b"]}', "twice"),
        ('{"format": "gbp2w-solution/9", "heads": ["a"]}', "format"),
        ("{}", "not a solution"),
        ("u,v\na,b\n", "'head' column"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_solution_file(content, cause, cli, file):
    assert_refused(cli("verify", file("u,v\na,b\n"), file(content, "answer")), "answer", cause)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "--weight-map", "small"], "small=2"),
        (["solve", "--format", "tulip"], "tulip"),
        (["solve", "--encoding", "klingon"], "unknown"),
        (["solve", "--columns", "u,x"], "no column 'x'"),
        (["solve", "--time-limit", "nan"], "time limit"),
        (["decide", "--target", "-1"], "negative"),
        (["explain", "--target", "soon"], "not a number"),
    ],
)
def test_a_bad_option(arguments, cause, cli, file):
    assert_refused(cli(*arguments, file("u,v\na,b\n")), cause)


PIECES = st.sampled_from(
    [*"0129-.,;\"'#%[]{}<>/=e \t\n", "weight", "head", "null", "1e9999", "é", "\0"]
)


@st.composite
def damaged(draw, originals):
    data = draw(st.sampled_from(originals)).encode()
    for _ in range(draw(st.integers(1, 4))):
        at, width = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 0, 1, 1, 3, 999]))
        data = data[:at] + draw(PIECES.map(str.encode) | st.binary(max_size=2)) + data[at + width :]
    return data


SOUP = st.lists(PIECES, max_size=30).map("".join).map(str.encode)


@examples(15)
@given(st.binary() | SOUP | damaged(list(SAMPLES.values())), st.none() | st.sampled_from(FORMATS))
def test_any_bytes_give_an_instance_or_an_input_error(data, format):
    with suppress(gbp2w.InputError):
        instance = gbp2w.read(io.BytesIO(data), format=format)
        assert all(weight >= 0 for _, weight in instance.jobs())


ANSWERS = [
    json.dumps(gbp2w.solve([("a", "b", 1)]).to_dict()),
    "u,v,weight,head\na,b,1,a\n",
    "vertex,load\na,1\n",
]


@examples(5)
@given(st.binary() | SOUP | damaged(ANSWERS))
def test_any_bytes_as_solution_or_loads_give_a_result_or_an_input_error(tmp_path_factory, data):
    folder = tmp_path_factory.getbasetemp()
    (folder / "bytes").write_bytes(data)
    (folder / "edge.csv").write_text("u,v\na,b\n")
    with suppress(gbp2w.InputError):
        assert gbp2w.verify([("a", "b", 1)], folder / "bytes").makespan in (None, 1)
    with suppress(gbp2w.InputError):
        assert all(
            x >= 0 for x in gbp2w.read(folder / "edge.csv", loads=folder / "bytes").loads.values()
        )


@given(
    st.fractions()
    | st.decimals(
        allow_nan=False, allow_infinity=False, places=9, min_value=-(10**30), max_value=10**30
    ).map(to_number)
)
def test_numbers_survive_spelling(number):
    assert to_number(format_number(number)) == number


NAMES = (
    st.text(st.sampled_from("ab01 é,;|\t\"'=+-@.\n"), min_size=1, max_size=5)
    .map(str.strip)
    .filter(bool)
)


@examples(3)
@given(
    st.lists(st.tuples(NAMES, NAMES, st.fractions(0, 99, max_denominator=20)), max_size=5),
    st.sampled_from(",;\t"),
)
@example([("0", "0", 0), ("0 0", "0\n0", 0)], "\t")
def test_what_the_csv_module_writes_is_read_back(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("u", "v", "weight"), *rows])
    written = io.BytesIO(text.getvalue().encode())
    written.name = ".csv"
    assert list(gbp2w.read(written).rows()) == rows


@given(st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6), st.integers(0, 99)), max_size=8))
def test_round_trips_through_the_numbered_and_attributed_formats(rows):
    def each(line):
        return "".join(line.format(*row) for row in rows)

    def neighbours(x):
        return " ".join(f"{u + v - x} {w}" for u, v, w in rows if x in (u, v))

    nodes = "".join(f"node [ id {x} ]" for x in range(1, 7))
    texts = {
        "mtx": f"%%MatrixMarket matrix coordinate integer general\n6 6 {len(rows)}\n"
        + each("{} {} {}\n"),
        "dimacs": f"p sp 6 {len(rows)}\n" + each("a {} {} {}\n"),
        "metis": f"6 {len(rows)} 1\n" + "".join(neighbours(x) + "\n" for x in range(1, 7)),
        "gml": f"graph [ {nodes}" + each("edge [ source {} target {} value {} ]") + "]",
        "edgelist": "# none\n" + each("{} {} {}\n"),
    }
    for format, text in texts.items():
        found = gbp2w.read(io.StringIO(text), format=format).rows()
        assert sorted((*sorted((int(u), int(v))), w) for u, v, w in found) == sorted(
            (*sorted((u, v)), w) for u, v, w in rows
        )
