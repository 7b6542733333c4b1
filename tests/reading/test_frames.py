import io

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import gbp2w


def from_parquet(table, **options):
    pq.write_table(table, saved := io.BytesIO())
    return gbp2w.read(io.BytesIO(saved.getvalue()), **options)


def rows(frame, **options):
    return list(gbp2w.solve(frame, **options).instance.rows())


READERS = {
    "Parquet": lambda table, **options: list(from_parquet(table, **options).rows()),
    "Arrow": rows,
    "polars": lambda table, **options: rows(pl.from_arrow(table), **options),
    "pandas": lambda table, **options: rows(table.to_pandas(), **options),
    "pandas on Arrow": lambda table, **options: rows(
        table.to_pandas(types_mapper=pd.ArrowDtype), **options
    ),
}
each_reader = pytest.mark.parametrize("read", READERS.values(), ids=READERS)


def as_text(rows):
    return [(str(u), str(v), weight) for u, v, weight in rows]


@each_reader
def test_a_null_in_a_dictionary_is_no_machine(read):
    second = pa.array([2, None, 1]).dictionary_encode()
    table = pa.table({"job": [*"xyz"], "host1": [1, 3, 3], "host2": second, "size": [4, 5, 6]})
    assert as_text(read(table)) == [("1", "2", 4), ("3", "3", 5), ("3", "1", 6)]


@each_reader
def test_a_null_in_a_dictionary_is_no_weight(read):
    table = pa.table({"u": [1, 2], "v": [2, 3], "weight": pa.array([5, None]).dictionary_encode()})
    with pytest.raises(gbp2w.InputError, match="row 2: the weight"):
        read(table)


def test_the_widest_integers_of_polars():
    columns = {"u": [1, 2**100], "v": [2, 1], "weight": [2**70, 3]}
    frame = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.Int128))
    assert rows(frame) == [(1, 2, 2**70), (2**100, 1, 3)]


def test_binary_names_in_parquet_are_text():
    table = pa.table({"u": ["é".encode()], "v": [b"b"], "weight": [b"5"], "note": [b"\xff"]})
    assert list(from_parquet(table).rows()) == [("é", "b", 5)]
    table = pa.table({"at": [{"hosts": [b"a", b"b"]}], "size": [5]})
    assert list(from_parquet(table, machines="at.hosts").rows()) == [("a", "b", 5)]


@each_reader
@pytest.mark.parametrize("kind", [pa.list_, pa.large_list, lambda item: pa.list_(item, 2)])
@pytest.mark.parametrize("names", [["1", "2", "3"], [1, 2, 3]])
@pytest.mark.parametrize("options", [{}, {"machines": "replicas"}])
def test_a_column_of_lists_holds_machines(read, kind, names, options):
    replicas = pa.array([names[:2], names[1:]], kind(pa.array(names).type))
    table = pa.table({"job": ["x", "y"], "replicas": replicas, "size": [4, 5]})
    assert as_text(read(table, **options)) == [("1", "2", 4), ("2", "3", 5)]


@each_reader
@pytest.mark.parametrize("machines", ["at.hosts", "copies.host", "ends.a,ends.b"])
def test_nested_values_are_named_with_a_point(read, machines):
    jobs = [
        {
            "at": {"hosts": [u, v], "size": size},
            "copies": [{"host": u}, {"host": v}],
            "ends": {"a": u, "b": v},
        }
        for u, v, size in [(1, 2, 4), (2, 3, 5)]
    ]
    found = read(pa.Table.from_pylist(jobs), machines=machines, weight="at.size")
    assert as_text(found) == [("1", "2", 4), ("2", "3", 5)]
