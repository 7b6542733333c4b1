"""Job lists as operators keep them: the right instance, a warning, or a refusal for its cause."""

import datetime
from fractions import Fraction

import openpyxl
import pytest

import gbp2w
from gbp2w.model.instance import edge_attributes, job_ids

PAIR = "job,size,host1,host2\n"
JOBS = [("a", "b", 10), ("b", "b", 4)]
SAME_JOBS = {
    "one machine": PAIR + "x,10,a,b\ny,4,b,\n",
    "a short line": PAIR + "x,10,a,b\ny,4,b\n",
    "only a second": PAIR + "x,10,a,b\ny,4,,b\n",
    **{mark: PAIR + f"x,10,a,b\ny,4,b,{mark}\n" for mark in ("-", "N/A", "NULL")},
    "an empty third": "job,size,replica1,replica2,replica3\nx,10,a,b,\ny,4,b,,-\n",
    "roles": "Task ID,Primary Node,Backup Node,size_gb,Owner\nx,a,b,10,me\ny,b,,4,me\n",
    "from 0": "shard;server_0;server_1;size\nx;a;b;10\ny;b;;4\n",
    "today's machine": "job,size,host1,host2,current\nx,10,a,b,c\ny,4,b,,b\n",
    "totals": PAIR + "x,10,a,b\nSubtotal,10,,\ny,4,b,\nTOTAL:,14\n",
    "a total under a machine": "host1,host2,job,size\na,b,x,10\nb,,y,4\nTotal,,,14\n",
    "a row of units": PAIR + ",GB,,\nx,10,a,b\ny,4,b,\n",
    "copies": "shard,host,size\nx,a,10\ny,b,4\nx,b,10.0\n",
    "numbered copies": "id,shard,replica,node,size\n1,x,1,a,10\n2,x,2,b,10\n3,y,1,b,4\n",
    "a list": "job,size,replicas\nx,10,a;b\ny,4,b\n",
    "a list with spaces": "job,hosts,size\nx,a b,10\ny,b,4\n",
    "a list in brackets": "job,size,where\nx,10,\"['a', 'b']\"\ny,4,['b']\n",
    "JSON": '[{"job": "x", "size": 10, "hosts": ["a", "b"]},{"job": "y", "size": 4, "hosts": "b"}]',
}


@pytest.mark.parametrize("name", SAME_JOBS)
def test_the_same_jobs_however_they_are_kept(name, file, cli, tmp_path):
    path = file(SAME_JOBS[name], "jobs")
    instance = gbp2w.read(path)
    assert (list(instance.rows()), job_ids(instance)) == (JOBS, ["x", "y"])
    status, out, err = cli("solve", path, "-o", tmp_path / "out.csv")
    assert (status, err) == (0, "")
    assert "1 job with one machine" in out
    assert cli("verify", path, tmp_path / "out.csv", "--max-load", 10).status == 0


def test_numbered_jobs_on_numbered_machines_without_weights(file):
    text = "partition,broker\n0,1\n0,2\n1,1\n1,3\n"
    assert list(gbp2w.read(file(text)).rows()) == [("1", "2", 1), ("1", "3", 1)]


def test_two_columns_may_name_a_job_together(file):
    text = "topic,partition,broker,size\nt,0,1,5\nt,1,1,3\nu,0,2,4\nt,0,2,5\n"
    assert list(gbp2w.read(file(text)).rows()) == [("1", "2", 5), ("1", "1", 3), ("2", "2", 4)]


@pytest.mark.parametrize(
    ("cells", "weights", "unit"),
    [
        (["10 GB", "500MB", "0"], [10, Fraction(1, 2), 0], "GB"),
        (["1 GiB", "512 mib"], [1, Fraction(1, 2)], "GiB"),
        (['"1,5 TB"', "2 TB"], [Fraction(3, 2), 2], "TB"),
        (["90 min", "5 minutes"], [90, 5], "min"),
        (["1:30:00", "1-00:00:01", "0:00:00.5"], [5400, 86401, Fraction(1, 2)], "s"),
        (["1h30m", "2 h", "PT1M", "250ms"], [5400, 7200, 60, Fraction(1, 4)], "s"),
    ],
)
def test_units_are_exact(cells, weights, unit, file):
    instance = gbp2w.read(file("u,v,size\n" + "".join(f"a,b,{cell}\n" for cell in cells)))
    assert ([w for *_, w in instance.rows()], instance.unit) == (weights, unit)
    assert not instance.origin.warnings


def test_loads_come_in_the_weights_unit(file):
    jobs = file(PAIR + "x,2 GB,a,b\n")
    for text in ("host,load\na,500 MB\n", "host,Load (MB)\na,500\n", '{"a": "500 MB"}', "a,0.5\n"):
        assert gbp2w.read(jobs, loads=file(text, "loads")).loads == {"a": Fraction(1, 2)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("shard,host,size\nx,a,1\nx,b,2\n", "line 3: 'x' has the size '2', but '1' in line 2"),
        ("v,weight\na,5\nb,2\n", "one of the two is missing"),
        ("job,size,host1\nx,5,a\n", "one of the two is missing"),
        (PAIR + "x,10,a,b\ny,4,,\n", "line 3: the job has no machine"),
        (PAIR + "Total,1,,\nx,1 GB,a,b\ny,4,a,b\n", "line 4: '4' has no unit"),
        (PAIR + "x,1 GB,a,b\ny,4 h,a,b\n", "line 3: '4 h' is in h"),
        (PAIR + "x,10,a,b\ny,4,b", "cut off"),
        ("u,v,weight\na,,3\n", "name it at both ends"),
    ],
)
def test_what_is_no_list_of_jobs_is_refused(text, cause, file):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.read(file(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAIR, "no jobs"),
        (PAIR + "x,1,a,b\ny,2,a,b\nTotal,3,all,all\n", "line 4 is read as a job"),
        (PAIR + "x,1,ash,oak\ny,1,Ash,oak\n", "'ash' and 'Ash'"),
        (PAIR + "x,1,a,none\n", "'none' is read as no machine"),
        (PAIR + "x,1,a,NA\n", "'NA' is read as a machine"),
        ("u,v,weight\na,-,1\n", "'-' is read as a machine"),
        (PAIR + "x,1,a,b;c\ny,1,b,c\n", "looks like a list"),
        ("job,size,host1,host2,or\nx,1,a,b,c\ny,1,b,c,a\n", "third machine"),
        ("job,size,host1,host2,capacity\nx,1,a,b,9\n", "'capacity' is left out"),
        ("job,size,host\nx,1,a\ny,1,b\n", "every job has one machine"),
        ("thing,host,size\nx,a,1\nx,b,1\n", "each 'thing' is read as a machine"),
        (PAIR + "x,1:30,a,b\n", "minutes and seconds"),
    ],
)
def test_what_is_doubtful_gets_a_warning(text, cause, file):
    (warning,) = gbp2w.read(file(text)).origin.warnings
    assert cause in warning


def test_the_summary_accounts_for_everything(cli, file):
    text = "job,size,host1,host2,owner\nx,1:30:00,a,b,me\nTotal,1:30:00,,,\n"
    out = cli("solve", file(text)).out
    assert "unit s, ids in job; left out: the total in line 3; column owner" in out
    assert "5400 s (1:30:00)" in out


@pytest.mark.parametrize("heading", ["capacity", "Speed", "max_load", "Free (GB)"])
def test_a_capacity_is_no_load(heading, file):
    jobs = file(PAIR + "x,1,a,b\n")
    with pytest.raises(gbp2w.InputError, match="not a dedicated load"):
        gbp2w.read(jobs, loads=file(f"host,{heading}\na,9\n", "loads"))
    instance = gbp2w.read(jobs, loads=file(f"host,{heading},used\na,9,2\n", "loads"))
    assert instance.loads == {"a": 2}
    assert heading in instance.origin.warnings[0]


@pytest.fixture
def sheet(tmp_path):
    def read(*rows):
        book = openpyxl.Workbook()
        for row in [("u", "v", "weight", "note"), *rows]:
            book.active.append(row)
        book.save(tmp_path / "a.xlsx")
        return gbp2w.read(tmp_path / "a.xlsx")

    return read


def test_a_sheets_cells_keep_their_types(sheet):
    instance = sheet(("a", 1, 1.125, 2.5), ("a", "1", "2,5", "#N/A"), ("Total", None, "=SUM(C:C)"))
    assert list(instance.rows()) == [("a", "1", Fraction(9, 8)), ("a", "1", Fraction(5, 2))]
    assert [row["note"] for row in edge_attributes(instance)] == [2.5, "#N/A"]
    times = sheet(("a", "b", datetime.time(1, 30)), ("a", "b", datetime.timedelta(hours=25)))
    assert [weight for *_, weight in times.rows()] == [5400, 90_000]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("a", "b", "3.000"), "could be 3.000 or 3000"),
        (("=A1", "=B1", "=C1"), "cell A2: '=A1' has no saved value"),
        (("a", "#REF!", 3), "cell B2: it holds the error #REF!"),
    ],
)
def test_a_cell_without_a_sure_value_is_refused(row, cause, sheet):
    with pytest.raises(gbp2w.InputError, match=cause):
        sheet(row)
