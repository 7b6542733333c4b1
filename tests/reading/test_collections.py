"""The files that graph collections and other programs serve, with their habits."""

import gzip
import io
import zipfile

import pytest

import gbp2w
from gbp2w.model.instance import edge_attributes

MTX = "%%MatrixMarket matrix coordinate pattern general\n"
NAMED = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}'


def edges(instance):
    return " ".join(f"{u}-{v}:{w}" for u, v, w in instance.rows())


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("3 3\n1 2\n2 3\n3 1\n", "1-2:1 2-3:1 3-1:1", "counts of 3 vertices"),
        ("4 9\n1 2\n2 3\n", "4-9:1 1-2:1 2-3:1", "may count 4 vertices"),
        ("4 3\n1 2 5\n", "1-2:5", "declares 3 edges"),
        ("3 3 2\n1 2\n2 3\n", "1-2:1 2-3:1", None),
        ("1 2\n2 3\n3 1\n", "1-2:1 2-3:1 3-1:1", None),
        ("0,1\n1,2\n", "0-1:1 1-2:1", None),
        ("n1,n2\nn3,n4\nn4,n5\n", "n1-n2:1 n3-n4:1 n4-n5:1", None),
        ("gene1,gene2\nx,y\n", "gene1-gene2:1 x-y:1", "looks like a header"),
        ("Who,Whom\nAl,Bo\nBo,Cy\n", "Who-Whom:1 Al-Bo:1 Bo-Cy:1", "looks like a header"),
        ("0,1,2\na,b,5\n", "0-1:2 a-b:5", "looks like a header"),
        ("0 4 1\n4 0 2\n1 2 0\n", "0-4:1 4-0:2 1-2:0", "like a matrix"),
        ("1 2 1700000000\n", "1-2:1700000000", "unweighted=True"),
        ("a b 20200101\n", "a-b:20200101", "dates or times"),
        ("Unnamed: 0,0,1\n0,a,b\n", "a-b:1", None),
        (",0,1,2\n0,a,b,5\n", "a-b:5", None),
        ('"","V1","V2"\n"1","a","b"\n', "a-b:1", None),
        ("from_stop,to_stop,line,size\na,b,x,2\n", "a-b:2", None),
        ("New York\tRome\t{'weight': 5}\n", "New York-Rome:5", None),
        ("(0, 0) (0, 1) 2\n", "(0, 0)-(0, 1):2", None),
        ("p edge 3 2\ne 1 2\n", "1-2:1", "both directions"),
        (MTX + "% 2 2 1\n2 1\n", "2-1:1", "comment in line 2"),
        (MTX + "% 1 2 2\n2 2 1\n2 1\n", "2-1:1", None),
        (
            "*Vertices 3\n*Arcslist\n1 2 3\n*Matrix\n0 0 0\n0 0 4\n0 4 0\n",
            "1-2:1 1-3:1 2-3:4",
            None,
        ),
        ('{"nodes": [1, 2], "links": [{"source": 1.0, "target": 2}]}', "1-2:1", None),
        ('{"nodes": ["a"], "links": [{"source": "a", "target": "b"}]}', "a-b:1", "at 'b'"),
        ('{"nodes": [{"id": 1, "speed": 2}], "links": [{"u": 1, "v": 1}]}', "1-1:1", "'speed'"),
        ("u,v,w\na,b,5\nb,a,7\nb,c,2\nc,b,3\n", "a-b:5 b-a:7 b-c:2 c-b:3", "another weight"),
    ],
)
def test_what_is_read_and_what_is_said(text, expected, warning):
    instance = gbp2w.read(io.StringIO(text))
    assert edges(instance) == expected
    assert [warning in said for said in instance.origin.warnings] == ([True] if warning else [])


def test_a_matrix_without_names_down_its_side(file):
    assert edges(gbp2w.read(file("0 4\n4 1\n"), format="adjacency")) == "1-2:4 2-2:1"
    assert edges(gbp2w.read(file("a,b\n0,4\n4,1\n"), format="adjacency")) == "a-b:4 b-b:1"


def test_an_attribute_can_name_the_vertices(file, cli):
    assert edges(gbp2w.read(file(NAMED, "g.json"))) == "0-1:1"
    assert edges(gbp2w.read(file(NAMED, "g.json"), name="name")) == "a-b:1"
    assert "both have" in cli("solve", file(NAMED.replace('"b"', '"a"')), "--name", "name").err
    assert "no attribute 'x'" in cli("solve", file(NAMED), "--name", "x").err


def test_loads_go_to_nodes_that_are_known_by_name():
    text = '{"nodes": [{"name": "a", "load": 9}], "links": [{"u": "a", "v": "a", "weight": 1}]}'
    assert gbp2w.solve(gbp2w.read(io.StringIO(text))).loads == {"a": 10}


def test_numbers_stay_numbers_unless_that_would_round_them():
    text = '[{"u": 1, "v": 2, "km": 2.5, "weight": 0.12345678901234567890123}]'
    (attributes,) = edge_attributes(gbp2w.read(io.StringIO(text)))
    assert attributes == {"km": 2.5, "weight": "0.12345678901234567890123"}


@pytest.mark.parametrize(
    ("name", "text", "format"),
    [
        ("g", "# oak\nash 5\n# ash\nelm 2\n", "LGL"),
        ("g", "1 oak\n2 ash\n#\n1 2\n", "TGF"),
        ("g.adjlist", "a b c\n", "adjacency list"),
        ("g.sif", "a\tbinds\tb\n", "SIF"),
        ("g", "digraph g {\na -> b\n}\n", "DOT"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(name, text, format, file):
    with pytest.raises(gbp2w.InputError, match=format):
        gbp2w.read(file(text, name))


def test_a_cut_matrix_whose_comment_repeats_its_sizes_is_refused(file):
    with pytest.raises(gbp2w.InputError, match="cut off"):
        gbp2w.read(file(MTX.replace("pattern", "real") + "% 3 3 2\n3 3 2\n1 2 5\n"))


def test_declared_vertices_are_in_the_summary(cli, file):
    assert "2 vertices (5 declared" in cli("solve", file("p edge 5 1\ne 1 2\n")).out


def test_one_of_several_vertex_weights_can_be_chosen(file):
    path = file("2 1 010 2\n1 7 2\n3 4 1\n", "g.graph")
    with pytest.raises(gbp2w.InputError, match="load="):
        gbp2w.read(path)
    assert gbp2w.read(path, load="2").loads == {"1": 7, "2": 4}
    assert not gbp2w.read(path, unweighted=True).loads


def test_an_archive_with_two_graphs_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        for name in ("a.csv", "b.csv"):
            archive.writestr(name, "a,b\n")
    with pytest.raises(gbp2w.InputError, match=r"'a\.csv' or 'b\.csv'"):
        gbp2w.read(tmp_path / "both.zip")


def test_long_runs_of_blank_lines_are_passed_over_and_counted(file):
    gap = "\n" * 10**6
    with pytest.raises(gbp2w.InputError, match="line 2000002"):
        gbp2w.read(file(gzip.compress(f"{gap}a,b,1\n{gap}a,b,-1{gap}".encode())))
    metis = gbp2w.read(file(f"100002 1\n100002\n{gap[:100_000]}1\n", "g.graph"))
    assert edges(metis) == "1-100002:1"
