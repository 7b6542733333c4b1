"""The options that state a table's shape work in every holder, and what is stated is final."""

import json
import subprocess
import sys
from datetime import timedelta
from fractions import Fraction

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import gbp2w
from tests.support.runs import to_instance

ROTA = [["shift", "hours", "Ann", "Bo", "Cy"], ["Mon", 8, "x", "x", ""], ["Tue", 4, "no", "1", "✓"]]
ROTA_JOBS = [(("Ann", "Bo"), 8), (("Bo", "Cy"), 4)]
COPIES = "shard,host,role,health,keys\n"
AS_COPIES = {"id": "shard", "machines": "host", "weight": "keys", "current": "role=master"}


def held_in(holder, rows, folder, **options):
    header, *body = [[str(cell) for cell in row] for row in rows]
    frame, path = pd.DataFrame(body, columns=header), folder / f"table.{holder}"
    if holder in ("pandas", "polars"):
        return to_instance(frame if holder == "pandas" else pl.from_pandas(frame), **options)
    if holder == "json":
        frame.to_json(path, orient="records")
    else:
        getattr(frame, {"xlsx": "to_excel"}.get(holder, f"to_{holder}"))(path, index=False)
    return gbp2w.read(path, **options)


def sheet(folder, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(folder / "jobs.xlsx")
    return gbp2w.read(folder / "jobs.xlsx")


def warnings_of(instance):
    return " | ".join(instance.origin.warnings)


@pytest.mark.parametrize("transpose", [False, True])
@pytest.mark.parametrize("holder", ["csv", "xlsx", "parquet", "json", "pandas", "polars"])
def test_ticks_either_way_round_and_with_a_condition(holder, transpose, tmp_path):
    rows = [*ROTA, ["Wed", 1, "x", "", ""]]
    rows = list(zip(*rows, strict=True)) if transpose else rows
    options = {"ticks": True, "transpose": transpose, "weight": "hours", "where": "shift!=Wed"}
    instance = held_in(holder, rows, tmp_path, **options)
    assert (list(instance.jobs()), warnings_of(instance)) == (ROTA_JOBS, "")
    assert "1 row by the conditions" in instance.origin.description


def test_a_cell_that_is_no_tick_is_refused_at_its_place(file):
    with pytest.raises(gbp2w.InputError, match="line 3: 'maybe', under 'Bo', is neither a tick"):
        gbp2w.read(file("shift,Ann,Bo\nMon,x,x\nTue,x,maybe\n"), ticks=True)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_rota_is_planned_from_today_and_verified(cli, file, tmp_path, ending):
    rota = file("shift,Ann,Bo,today\nMon,1,1,Ann\nTue,1,1,Ann\nWed,1,0,Ann\nThu,1,1,Ann\n")
    options, plan = ["--ticks", "--current", "today"], tmp_path / f"plan.{ending}"
    assert cli("solve", rota, *options, "-o", plan).status == 0
    result = cli("verify", rota, plan, *options, "--max-load", 2)
    assert (result.status, result.err) == (0, "")
    assert "2 moves" in result.out


def test_a_job_that_loses_todays_copy_must_move_and_one_that_loses_all_is_named(file):
    rows = "a,h1,master,fail,5\na,h2,replica,online,\nb,h1,master,fail,1\nc,h2,master,online,1\n"
    plan = gbp2w.solve(gbp2w.read(file(COPIES + rows), where="health=online", **AS_COPIES))
    assert (plan.changes, plan.least_moves) == ([("a", "h1", "h2", 5)], 1)
    assert plan.warnings == ("the conditions leave no copy of 1 job: 'b'",)


def test_a_dead_copy_that_still_calls_itself_the_leader_yields_to_the_live_one(file):
    rows = "a,h1,master,fail,0\na,h2,master,online,5\n"
    plan = gbp2w.solve(gbp2w.read(file(COPIES + rows), where="health!=fail", **AS_COPIES))
    assert (plan.start_heads, plan.makespan, plan.warnings) == (["h2"], 5, ())


@pytest.mark.parametrize(
    ("where", "message"),
    [("health", "takes COLUMN=VALUE"), ("helth=x", "no column 'helth'"), ("health=up", "has 'ok'")],
)
def test_a_condition_that_cannot_be_meant_is_refused(file, where, message):
    with pytest.raises(gbp2w.InputError, match=message):
        gbp2w.read(file(COPIES + "a,h1,master,ok,5\n"), where=where, **AS_COPIES)


def test_a_condition_compares_text_and_not_numbers(file):
    text = "pg,hosts\n2.1,a;b\n2.10,a;c\n"
    assert list(gbp2w.read(file(text), id="pg", where="pg!=2.1").jobs()) == [(("a", "c"), 1)]


SOLR = {
    "responseHeader": {"status": 0},
    "cluster": {
        "live_nodes": ["n1", "n2"],
        "collections": {
            name: {
                "shards": {
                    "s1": {
                        "state": "active",
                        "replicas": {
                            "c1": {"node_name": "n1", "state": "active", "leader": "true"},
                            "c2": {"node_name": "n2", "state": "active"},
                            "c3": {"node_name": "n3", "state": "down"},
                        },
                    }
                }
            }
            for name in ("books", "shards")
        },
    },
}
NODES = [{"hostname": "n1", "role": "master"}, {"hostname": "n2", "role": "replica"}]
PARTITIONS = [
    {"partition": p, "leader": "n1", "isrs": [{"id": "n1"}, {"id": "n2"}]} for p in (0, 1)
]
GROUPS = [{"pgid": p, "acting": ["n1", "n2"], "acting_primary": "n1"} for p in ("1.1", "1.10")]
NESTED = {
    "solr": (
        SOLR,
        "cluster.collections.shards.replicas",
        "collections,shards",
        "node_name",
        "leader=true",
    ),
    "valkey": (
        [{"slots": [s, s + 9], "nodes": NODES} for s in (0, 10)],
        "nodes",
        "slots",
        "hostname",
        "role=master",
    ),
    "kcat": (
        {"topics": [{"topic": "t", "partitions": PARTITIONS}]},
        "topics.partitions",
        "topic,partition",
        "isrs.id",
        "leader",
    ),
    "ceph": (
        {"pg_map": {"pg_stats": GROUPS, "osd_stats": [{"osd": 1}]}},
        "pg_map.pg_stats",
        "pgid",
        "acting",
        "acting_primary",
    ),
    "by name": ({"a": ["n1", "n2"], "b": ["n1", "n2"]}, ".", "key", "values", "values"),
}


@pytest.mark.parametrize("tool", NESTED)
def test_nested_records_in_a_file_and_in_an_object(file, tool):
    document, *values = NESTED[tool]
    options = dict(zip(("records", "id", "machines", "current"), values, strict=True))
    options |= {"unweighted": True, "where": "state=active" if tool == "solr" else None}
    in_file = gbp2w.read(file(json.dumps(document), "dump.json"), **options)
    for plan in (gbp2w.solve(in_file), gbp2w.solve(document, **options)):
        assert list(plan.instance.jobs()) == [(("n1", "n2"), 1)] * 2
        assert (plan.start_makespan, plan.makespan, plan.warnings) == (2, 1, ())


def test_nested_records_in_parquet(tmp_path):
    pq.write_table(pa.Table.from_pylist(NESTED["valkey"][0]), tmp_path / "dump.parquet")
    options = {"records": "nodes", "id": "slots", "machines": "hostname", "unweighted": True}
    assert list(gbp2w.read(tmp_path / "dump.parquet", **options).jobs()) == [(("n1", "n2"), 1)] * 2


def test_a_wrong_path_is_refused_with_the_keys_that_are_there(file):
    with pytest.raises(gbp2w.InputError, match="no key 'shard'; the keys there are 'books' and"):
        gbp2w.read(file(json.dumps(SOLR), "dump.json"), records="cluster.collections.shard")


def test_labelled_lines(file):
    text = "Topic: t\tConfigs: a=b:c\n\tTopic: t\tPartition: 0\tIsr: 1,2\tElr: \n"
    options = {"format": "labelled", "machines": "Isr", "unweighted": True, "where": "Partition!="}
    assert list(gbp2w.read(file(text), **options).jobs()) == [(("1", "2"), 1)]
    with pytest.raises(gbp2w.InputError, match="line 3: 'oops' is not like"):
        gbp2w.read(file(text + "oops\n"), **options)


@pytest.mark.parametrize(
    ("rows", "sizes", "warning"),
    [
        ("50,sum\n3,a;b\n4,sum;a\n", [50, 3, 4], ""),
        ("3,a;sum\n3,sum\n", [3, 3], "looks like a total"),
        ("3,a;b\n4,a;b\n7,Total\n", [3, 4], ""),
        ("3,a;b\n3,Subtotal\n4,a;b\n4,Subtotal\n7,Total\n", [3, 4], ""),
        ("3,a;b\n4,a;b\n9,Total\n", [3, 4, 9], "not the sum"),
    ],
)
def test_with_stated_machines_only_a_true_sum_is_a_total(file, rows, sizes, warning):
    instance = gbp2w.read(file("size,machines\n" + rows), machines="machines", weight="size")
    assert [size for _, size in instance.jobs()] == sizes
    assert warning in warnings_of(instance) if warning else not warnings_of(instance)


@pytest.mark.parametrize(
    ("text", "machines", "doubt"),
    [
        ("j,A,B,C\np,1,0,1\nq,0,1,1\n", "A,B,C", "looks like a yes or a no"),
        ("j,A,B\np,Yes,No\nq,No,Yes\n", "A,B", "looks like a yes or a no"),
        ("j,A,B\np,[0,1]\nq,[1,2]\n", "A,B", "half a bracket"),
        ("j,A\np,n1*;n2\nq,n1;n2\n", "A", "'n1*' and 'n1' are read as two"),
        ("j,A\np,1;2147483647\n", "A", 'give exclude="2147483647"'),
        ("j,A\np,1;-1\n", "A", 'give exclude="-1"'),
        ("j,A,state\np,a,up\np,b,offline\n", "A", 'give where="state=up"'),
        ("j,A,healthy\np,a,true\np,b,false\n", "A", 'give where="healthy=true"'),
        ("j,A,Isr\np,1;2;3,1;2\n", "A", 'give machines="Isr"'),
    ],
)
def test_doubtful_machines_are_questioned_though_they_are_stated(file, text, machines, doubt):
    assert doubt in warnings_of(gbp2w.read(file(text), id="j", machines=machines, unweighted=True))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("job  on  n\np  [1 2]  5\nq  [2 3]  6\n", ""),
        ("job  on\np  [1,2]p1\nq  [2,3]p2\n", "such as 'p1'"),
        ("job\ton\np\t{1,2}\nq\t{2,3}\n(2 rows)\n\nTime: 3.1 ms\n", "'(2 rows)'"),
    ],
)
def test_a_terminals_table_is_read_as_pasted(file, text, named):
    instance = gbp2w.read(file(text, "paste.txt"), id="job", machines="on", unweighted=True)
    assert (list(instance.jobs()), warnings_of(instance)) == (
        [(("1", "2"), 1), (("2", "3"), 1)],
        "",
    )
    assert named in instance.origin.description


def test_an_address_in_brackets_keeps_its_port(file):
    instance = gbp2w.read(file("job,on\np,[::1]:80\np,[::1]:81\n"), id="job", machines="on")
    assert list(instance.vertices) == ["[::1]:80", "[::1]:81"]


def test_a_sheets_hidden_column_and_its_very_large_and_small_numbers(tmp_path):
    def hide(sheet):
        sheet.column_dimensions["C"].hidden = True

    instance = sheet(tmp_path, [["u", "v", "weight"], ["a", "b", 1e23]], hide)
    assert list(instance.rows()) == [("a", "b", 10**23)]
    assert "columns that are hidden are read too: 1 column, starting with column C" in warnings_of(
        instance
    )
    short = sheet(tmp_path, [["u", "v", "duration"], ["a", "b", timedelta(microseconds=400)]])
    assert list(short.rows()) == [("a", "b", Fraction(4, 10_000))]


def test_a_parquet_column_of_times_with_nanoseconds(tmp_path):
    times = pa.array([1_000_000_001], pa.time64("ns"))
    pq.write_table(pa.table({"u": ["a"], "v": ["b"], "duration": times}), tmp_path / "t.parquet")
    assert list(gbp2w.read(tmp_path / "t.parquet").rows()) == [("a", "b", 1 + Fraction(1, 10**9))]


def test_convert_writes_utf_8_on_any_terminal(file, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = [sys.executable, "-m", "gbp2w", "convert", file("u,v,weight\nŁódź,b,1\n")]
    assert "Łódź".encode() in subprocess.run(command, capture_output=True).stdout


def test_warnings_of_one_kind_are_counted(file):
    header = ",".join(["u", "v", "weight", *(f"c{at}" for at in range(50))])
    (warning,) = gbp2w.read(file(f"{header}\na,b,1{',c' * 50}\nb,c,1{',a' * 50}\n")).origin.warnings
    assert warning.endswith("likewise 49 more times")


def test_a_dump_as_a_start_suggests_current(cli, file):
    dump = file(COPIES + "a,h1,master,ok,5\na,h2,replica,ok,5\n")
    options = ["--id", "shard", "--machines", "host", "--weight", "keys", "--start", dump]
    assert "--current" in cli("verify", dump, file('["h1"]', "plan.json"), *options).err


@pytest.mark.parametrize("edges", [6, 10, 16, 24, 40])
def test_small_random_graphs_are_not_taken_for_both_directions(cli, tmp_path, edges):
    for seed in range(30):
        cli("generate", "random", "--edges", edges, "--seed", seed, "-o", tmp_path / "g.csv")
        assert "both directions" not in warnings_of(gbp2w.read(tmp_path / "g.csv"))
