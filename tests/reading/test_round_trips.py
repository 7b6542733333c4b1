"""A drawn instance, written in each format and shape, reads back as itself, and pickles."""

import bz2
import gzip
import io
import json
import lzma
import pickle
import tarfile
import zipfile
from collections import Counter, namedtuple
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import sparse

import gbp2w
from gbp2w.model.instance import edge_attributes
from gbp2w.write.output_file import whole_file
from gbp2w.write.writers import writer_for
from tests.support.runs import to_instance

VERTICES = range(1, 7)
END = st.sampled_from(VERTICES)
ROWS = st.lists(
    st.tuples(END, END, st.integers(1, 9999).map(lambda x: x / 100)), min_size=1, max_size=6
)
Edge = namedtuple("Edge", "weight u v")


def each(rows, line):
    return "".join(line.format(u=u, v=v, w=w, i=i) for i, (u, v, w) in enumerate(rows, 1))


def frame(rows):
    return pd.DataFrame(rows, columns=["u", "v", "weight"])


def graph(rows):
    return nx.MultiGraph([(u, v, {"weight": w}) for u, v, w in rows])


def saved(write):
    write(file := io.BytesIO())
    return file.getvalue()


def plain(rows):
    return ("u,v,weight\n" + each(rows, "{u},{v},{w}\n")).encode()


def as_zip(data, file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("g/readme.html", "About")
        archive.writestr("g/g.csv", data)


def as_tar(data, file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        for name in ("g/README.g", "g/out.g"):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))


def metis(rows):
    lines = (" ".join(f"{u + v - x} {w}" for u, v, w in rows if x in (u, v)) for x in VERTICES)
    return f"% graph\n6 {len(rows)} 1\n" + "\n".join(lines) + "\n"


def matrix(rows):
    """It has room for one edge between two vertices."""
    found = np.zeros((7, 7))
    for u, v, w in rows:
        found[u, v] = found[v, u] = w
    return found


FILES = {
    "csv": plain,
    "semicolons": lambda r: "from;to;size\n" + each(r, "{u};{v};{w}\n").replace(".", ","),
    "edge list": lambda r: each(r, "{u} {v} {w}\n"),
    "counts": lambda r: f"6 {len(r)}\n" + each(r, "{u} {v} {w}\n"),
    "pandas": lambda r: frame(r).to_csv(),
    "R": lambda r: '"V1" "V2" "V3"\n' + each(r, '"{i}" {u} {v} {w}\n'),
    "roles": lambda r: "job,size,primary,secondary\n" + each(r, "j{i},{w} GB,{u},{v}\n") + "Total",
    "copies": lambda r: "shard,host,size\n" + each(r, "s{i},{u},{w}\n") + each(r, "s{i},{v},{w}\n"),
    "lists": lambda r: "shard,size,replicas\n" + each(r, "s{i},{w}s,{u};{v}\n"),
    "adjacency": lambda r: pd.DataFrame(matrix(r)).to_csv(),
    "xlsx": lambda r: saved(frame(r).to_excel),
    "parquet": lambda r: saved(frame(r).to_parquet),
    "mtx": lambda r: (
        f"%%MatrixMarket matrix coordinate real general\n6 6 {len(r)}\n" + each(r, "{u} {v} {w}\n")
    ),
    "metis": metis,
    "dimacs": lambda r: f"p sp 6 {len(r)}\n" + each(r, "a {u} {v} {w}\n"),
    "pace": lambda r: f"p tw 6 {len(r)}\n" + each(r, "{u} {v} {w}\n"),
    **{
        name: lambda r, name=name: saved(lambda file: getattr(nx, f"write_{name}")(graph(r), file))
        for name in ("pajek", "gexf", "graphml", "gml", "edgelist")
    },
    "node-link": lambda r: json.dumps(nx.node_link_data(graph(r), edges="links")),
    "cytoscape": lambda r: json.dumps(nx.cytoscape_data(graph(r))),
    "records": lambda r: frame(r).to_json(orient="records"),
    "gzip": lambda r: gzip.compress(plain(r)),
    "bzip2": lambda r: bz2.compress(plain(r)),
    "xz": lambda r: lzma.compress(plain(r), preset=0),
    "zip": lambda r: saved(lambda file: as_zip(plain(r), file)),
    "tar": lambda r: saved(lambda file: as_tar(plain(r), file)),
}
OBJECTS = {
    "rows": list,
    "named tuples": lambda r: [Edge(w, u, v) for u, v, w in r],
    "dicts": lambda r: frame(r).to_dict("records"),
    "itertuples": lambda r: frame(r).itertuples(),
    "to_records": lambda r: frame(r)[["weight", "u", "v"]].to_records(),
    "array": np.array,
    "frame": frame,
    "durations": lambda r: frame([(u, v, pd.Timedelta(f"{round(w * 1000)}ms")) for u, v, w in r]),
    "polars": lambda r: pl.from_pandas(frame(r)).lazy(),
    "polars columns": lambda r: tuple(pl.from_pandas(frame(r))),
    "missing ids": lambda r: frame(r).assign(job=np.nan),
    "arrow": lambda r: pa.table(frame(r)),
    "networkx": graph,
    "edge view": lambda r: graph(r).edges,
    "edge data": lambda r: graph(r).edges(keys=True, data=True),
    "adjacency frame": lambda r: pd.DataFrame(matrix(r)),
    "adjacency dok": lambda r: sparse.dok_array(matrix(r)),
}


def jobs(rows):
    return Counter(
        (frozenset((int(u), int(v))), Fraction(Decimal(str(float(w))))) for u, v, w in rows
    )


def read_back(name, rows):
    content = FILES[name](rows)
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    return gbp2w.read(file, format="metis" if name == "metis" else None)


def assert_same(name, instance, rows):
    if name.startswith("adjacency"):
        rows = {frozenset(row[:2]): row for row in rows}.values()
    copy = pickle.loads(pickle.dumps(instance))
    assert jobs(copy.rows()) == jobs(rows)
    assert repr([*edge_attributes(copy)]) == repr([*edge_attributes(instance)])
    assert len(list(edge_attributes(copy))) == len(instance)


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=settings().max_examples // 8)
@given(rows=ROWS)
def test_every_format_and_shape(name, rows):
    instance = read_back(name, rows)
    assume(not any("is read as a matrix" in warning for warning in instance.origin.warnings))
    assert_same(name, instance, rows)


@pytest.mark.parametrize("name", OBJECTS)
@settings(max_examples=settings().max_examples // 8)
@given(rows=ROWS)
def test_every_kind_of_object(name, rows):
    assert_same(name, to_instance(OBJECTS[name](rows)), rows)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", [*FILES, *OBJECTS])
def test_a_solutions_table_verifies_whatever_the_source(name, suffix, tmp_path):
    rows = [(1, 2, 0.1), (2, 1, 2.5), (2, 3, 7.0), (3, 3, 1.25)]
    solution = gbp2w.solve(read_back(name, rows) if name in FILES else OBJECTS[name](rows))
    path = tmp_path / f"answer.{suffix}"
    with whole_file(path) as file:
        writer_for(path).write(solution, file)
    verdict = gbp2w.verify(solution.instance, path)
    assert (verdict.makespan, verdict.warnings) == (solution.makespan, ()), verdict.message


def test_numbered_machines_in_parquet_stay_whole_beside_a_missing_one():
    jobs = pd.DataFrame({"host1": [1, 2], "host2": [2, None]})
    assert gbp2w.read(io.BytesIO(saved(jobs.to_parquet))).vertices == ["1", "2"]
