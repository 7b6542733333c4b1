import gzip
import io
import json
import sys
from fractions import Fraction

import networkx as nx
import openpyxl
import pytest
from scipy import io as scipy_io
from scipy import sparse

import gbp2w
from tests.reading.samples import ROWS, SAMPLES


def rows(path, **options):
    return list(gbp2w.read(path, **options).rows())


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    "way", ["plain", "nameless", "gzip", "stdin", "utf-16", "utf-16-le", "utf-8-sig"]
)
def test_every_format_gives_the_same_rows(name, way, file, monkeypatch):
    data = SAMPLES[name].encode(way if "utf" in way else "utf-8")
    if way == "stdin":
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        assert rows("-") == ROWS
    elif way == "gzip":
        assert rows(file(gzip.compress(data), f"{name}.gz")) == ROWS
    else:
        assert rows(file(data, "nameless" if way == "nameless" else name)) == ROWS


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.graphml", nx.write_graphml),
        ("g.gml", nx.write_gml),
        ("g.txt", nx.write_edgelist),
        ("g.txt", nx.write_weighted_edgelist),
        (
            "g.json",
            lambda graph, path: path.write_text(
                json.dumps(nx.node_link_data(graph, edges="edges"))
            ),
        ),
    ],
)
def test_what_networkx_writes(name, write, tmp_path):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from([("é#1", "007", 0.1), ("é#1", "007", 0.1), ("007", "a&b", 2.5)])
    write(graph, tmp_path / name)
    tenth = ("é#1", "007", Fraction(1, 10))
    assert rows(tmp_path / name) == [tenth, tenth, ("007", "a&b", Fraction(5, 2))]


@pytest.mark.parametrize("form", [sparse.coo_array, lambda x: sparse.coo_array(x).toarray()])
def test_a_symmetric_matrix_counts_each_edge_once(form, tmp_path):
    scipy_io.mmwrite(
        tmp_path / "m.mtx", form([[4, 2, 0], [2, 0, 3], [0, 3, 0]]), symmetry="symmetric"
    )
    assert rows(tmp_path / "m.mtx") == [("1", "1", 4), ("2", "1", 2), ("3", "2", 3)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.graph", "2 1 10\n7 2\n0 1\n"),
        ("a.graph", "2 1 111 1\n9 7 2 1\n9 0 1 1\n"),
        ("a.col", "p edge 2 1\nn 1 7\ne 1 2\n"),
        ("a.gml", "graph [ node [ id 1 load 7 ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
        ("a.json", '{"nodes": [{"id": 1, "load": 7}], "links": [{"source": 1, "target": 2}]}'),
        (
            "a.graphml",
            '<graphml><key id="k" for="node" attr.name="load"><default>0</default></key><graph>'
            '<node id="1"><data key="k">7</data></node><node id="2"/>'
            '<edge source="1" target="2"/></graph></graphml>',
        ),
    ],
)
def test_dedicated_loads_in_the_file(name, text, file):
    assert gbp2w.solve(gbp2w.read(file(text, name))).loads == {"1": 7, "2": 1}


@pytest.mark.parametrize(
    "text",
    [
        "vertex,load\na,2.5\n",
        "a 2.5\n",
        "Load;Node\r\n2,5;a\r\n",
        '{"a": 2.5}',
        ",machine,load\n0,a,5/2\n",
    ],
)
def test_a_loads_file(text, file):
    instance = gbp2w.read(file("u,v\na,b\n"), loads=file(text, "loads.txt"))
    assert instance.loads == {"a": Fraction(5, 2)}


def test_a_load_for_an_unknown_vertex_is_kept_and_mentioned(file):
    solution = gbp2w.solve(gbp2w.read(file("u,v\n1,2\n")), loads={1: 1, "c": 9})
    assert solution.loads == {"1": 1, "2": 1, "c": 9}
    assert "'c'" in solution.warnings[0]


def test_a_bipartite_konect_file_keeps_its_sides_apart(file):
    assert rows(file("% bip unweighted\n1 1\n", "out.b")) == [("L1", "R1", 1)]


def test_d3_links_may_name_nodes_by_position(file):
    text = (
        '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "value": 4}]}'
    )
    assert rows(file(text, "a.json")) == [("a", "b", 4)]


def test_format_overrules_and_settles(file):
    triangle = file("3 3\n2 3\n1 3\n1 2\n", "g.txt")
    with pytest.raises(gbp2w.InputError, match="format="):
        rows(triangle)
    assert [len(rows(triangle, format=name)) for name in ("metis", "edgelist")] == [3, 4]


def test_xlsx(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this file"])
    sheet = book.create_sheet("Jobs")
    for row in [
        ["Night shift"],
        [],
        [None, "From", "To", "Duration"],
        [None, 1.0, "007", 0.1 + 0.2],
    ]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert rows(tmp_path / "a.xlsx") == [("1", "007", Fraction(3, 10))]
    book.copy_worksheet(sheet)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(gbp2w.InputError, match="sheet="):
        rows(tmp_path / "a.xlsx")
    assert len(rows(tmp_path / "a.xlsx", sheet="jobs")) == 1


def test_pairs_in_both_directions_are_pointed_out_and_can_count_once(file):
    path = file("u,v,w,label\na,b,1,j1\nb,a,1,j2\nb,a,1,j3\nc,a,2,j4\na,c,2.0,j5\nc,c,1,j6\n")
    mirrored = file("u,v,w\na,b,1\nb,a,1\nc,a,2\na,c,2.0\nc,c,1\n", "mirrored.csv")
    assert "merge_directions=True" in gbp2w.read(mirrored).origin.warnings[0]
    merged = gbp2w.solve(gbp2w.read(path, merge_directions=True))
    assert sorted(job for *_, job in merged.to_networkx().edges(data="label")) == [
        "j1",
        "j3",
        "j4",
        "j6",
    ]
    assert not merged.warnings
