"""A guess needs the whole column behind it, a doubt names its options, and those options work."""

import re
import shlex

import pytest

import gbp2w
from gbp2w.reading.layout import headings
from tests.support.runs import ROOT


def jobs(instance):
    return [f"{'|'.join(map(str, machines))} {weight}" for machines, weight in instance.jobs()]


SURE = {
    "a space in a name": (
        "job,size,servers\nx,4,Rack 1\ny,6,Rack 1;Rack 2\nz,1,Rack 2\n",
        ["Rack 1 4", "Rack 1|Rack 2 6", "Rack 2 1"],
    ),
    "a comma in a name": (
        'shard,host,size\nx,"Bend, OR",3\nx,"Waco, TX",3\ny,"Bend, OR",4\ny,"Waco, TX",4\n',
        ["Bend, OR|Waco, TX 3", "Bend, OR|Waco, TX 4"],
    ),
    "a machine that is no total": (
        "job,size,host1,host2\nx,1,a,b\ny,2,b,a\nz,30,sum-7,\n",
        ["a|b 1", "b|a 2", "sum-7 30"],
    ),
    "lists under an unknown heading": (
        "pg,size,osds\np,3,1;2\nq,4,2;3\nr,5,1;3\n",
        ["1|2 3", "2|3 4", "1|3 5"],
    ),
    "a leader beside the replicas": (
        'partition,size,leader,replicas\n0,3,2,"1,2"\n1,4,2,"2,3"\n',
        ["1|2 3", "2|3 4"],
    ),
    "a column that repeats an end": (
        "server1,server2,size,preferred\na,b,3,b\nb,c,4,b\n",
        ["a|b 3", "b|c 4"],
    ),
    "today's machine as an end": (
        "job,size,current,alternative\nx,3,a,b\ny,4,b,c\n",
        ["a|b 3", "b|c 4"],
    ),
    "lists that resemble a header": (
        "job\tsize\thost\nx\t3\t['Server 9', 'Server 1']\ny\t4\t['Server 1', 'Server 9']\n",
        ["Server 9|Server 1 3", "Server 1|Server 9 4"],
    ),
    "a code fence": ("```csv\nu,v,weight\na,b,3\n```\n", ["a|b 3"]),
}


@pytest.mark.parametrize(("text", "expected"), SURE.values(), ids=SURE)
def test_what_is_beyond_doubt_is_read_without_a_warning(text, expected, file):
    instance = gbp2w.read(file(text))
    assert (jobs(instance), instance.origin.warnings) == (expected, ())


# The text, the advice for what it truly is, and then its jobs.
DOUBTED = {
    "weights under an id's heading": (
        "from,to,volume\na,b,70\nb,c,20\n",
        "--weight volume",
        ["a|b 70", "b|c 20"],
    ),
    "copies with a label each": (
        "shard,label,host,size\nx,main,a,3\nx,spare,b,3\ny,main,b,4\ny,spare,a,4\n",
        "--id shard",
        ["a|b 3", "b|a 4"],
    ),
    "two tenants' shards": (
        "tenant,shard,host,size\nt,0,a,3\nu,0,b,3\nt,1,a,4\nu,1,c,4\nt,1,b,4\n",
        "--id tenant,shard",
        ["a 3", "b 3", "a|b 4", "c 4"],
    ),
    "copies in a table of pairs": (
        "job,size,host1,host2\nx,3,a,b\nx,3,b,a\ny,4,b,c\n",
        "--id job",
        ["a|b 3", "b|c 4"],
    ),
    "one odd cell": (
        'shard,host,size\nx,a,3\nx,b,3\ny,a,4\ny,b,4\nz,"a,b",5\n',
        "--split none",
        ["a|b 3", "a|b 4", "a,b 5"],
    ),
    "a slash between names": (
        "job,size,primary,backup\nx,3,a,a/b\ny,4,a,b\n",
        "--split /",
        ["a|b 3", "a|b 4"],
    ),
    "a job that is commented out": (
        "job,size,host1,host2\nx,3,a,b\n#y,400,a,c\nz,5,b,c\n",
        "--comments",
        ["a|b 3", "b|c 5"],
    ),
    "ids that look like comments": (
        "job,size,host1,host2\n# 1,3,a,b\n# 2,4,a,c\nz,5,b,c\n",
        "--no-comments",
        ["a|b 3", "a|c 4", "b|c 5"],
    ),
    "ids without a header": (
        "".join(f"part-{i},{i % 3 + 1},{(i + 1) % 3 + 1}\n" for i in range(6)),
        "--id 1 --machines 2,3 --unweighted",
        ["1|2 1", "2|3 1", "3|1 1"] * 2,
    ),
    "a first edge that looks like a header": (
        "master worker\nnode1 node7\n",
        "--no-header",
        ["master|worker 1", "node1|node7 1"],
    ),
    "a backup that is no machine": (
        "host1,host2,size,backup\na,b,3,nightly\nb,c,4,never\n",
        "--columns host1,host2,size",
        ["a|b 3", "b|c 4"],
    ),
    "a dump with a row for each copy": (
        "index shard prirep store node\nlog 0 p 3gb a\nlog 0 r 3gb b\nweb 0 p 4gb b\nweb 0 r 4gb a",
        "--id index,shard --machines node --weight store",
        ["a|b 3", "b|a 4"],
    ),
    "a dump with sizes in bytes": (
        "index,shard,bytes,nodes\nlog,0,30,a;b\nlog,1,40,b;c;a\nweb,0,50,a;c\n",
        "--id index,shard --machines nodes --weight bytes",
        ["a|b 30", "b|c|a 40", "a|c 50"],
    ),
    "a replica's own name beside its node's": (
        "collection,shard,replica,node_name,leader,index_size\n"
        "c,s1,r1,n1,true,3 GB\nc,s1,r2,n2,,3 GB\nc,s2,r3,n2,,4 GB\nc,s2,r4,n1,true,4 GB\n",
        "--id shard --machines node_name --weight index_size --current leader=true",
        ["n1|n2 3", "n2|n1 4"],
    ),
    "a shard's number that is a part of the id": (
        "hostname,table,shard_num,size\na,t,1,3\nb,t,1,3\nc,t,2,4\nd,t,2,4\na,u,1,5\nc,u,1,5\n",
        "--id table,shard_num --machines hostname --weight size",
        ["a|b 3", "c|d 4", "a|c 5"],
    ),
    "sizes with a decimal comma under a machine's heading": (
        "Tenant;Runs on;Other;Site;Disk (GB)\nx;a;b;FRA;3,0\ny;b;c;AMS;4,0\nz;c;a;FRA;5,0\n",
        "--id Tenant --machines 'Runs on,Other' --weight 'Disk (GB)'",
        ["a|b 3", "b|c 4", "c|a 5"],
    ),
    "headings that are run together": (
        "shardid|group_id|nodeport|nodename|shard_size\n"
        "7|1|5432|a|30\n7|1|5432|b|30\n8|1|5432|b|40\n8|1|5432|a|40\n",
        "--id shardid --machines nodename --weight shard_size",
        ["a|b 30", "b|a 40"],
    ),
    "a dump with lists": (
        "PG STATE ACTING ACTING_PRIMARY\n1.0 clean [1,2] 1\n1.1 clean [3,1] 3\n",
        "--id PG --machines ACTING --unweighted",
        ["1|2 1", "3|1 1"],
    ),
}


@pytest.mark.parametrize(("text", "advice", "expected"), DOUBTED.values(), ids=DOUBTED)
def test_a_doubt_gives_advice_that_works_when_pasted(text, advice, expected, cli, file, tmp_path):
    path = file(text, "jobs.txt")
    assert re.search(rf"{re.escape(advice)}(?![\w-]|,\w)", cli("solve", path).err)

    result = cli("solve", path, *shlex.split(advice))
    assert result.status == 0
    assert advice not in result.err
    assert jobs(gbp2w.read(path, **as_keywords(advice))) == expected


def as_keywords(advice):
    pairs = ([*shlex.split(part), ""][:2] for part in advice.split("--")[1:])
    return {name.removeprefix("no-"): value or name[:3] != "no-" for name, value in pairs}


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("u,v,weight\n'a','b',3\n'b','c',4\n", "keeps its quotes"),
        ("a b\n// remark\n", "'//' is read as a machine"),
        ("job,machine1,machine2\nx,11,17\ny,12,18\nz,13,19\n", "stands twice"),
        ("shard,host,size\nlog,a,3\nLog,b,3\nweb,a,4\nweb,b,4\n", "two ids"),
        ("job,size,host1,host2,host3\nx,3,a,b,\ny,4,a,b,none\n", "such as 'none'"),
        ("job,size,host\nx,3,a\ny,4,b\n", "no choice"),
        ("u,v\ndb.example.org,b\nb,db.example.org.\n", "two vertices"),
        ("u,v\n\uff41sh,b\nb,ash\n", "two vertices"),
        ("job,size,primary,backup\nx,3,a,b and c\ny,4,b,c\n", "looks like a list"),
    ],
)
def test_the_review_doubts_the_result(text, doubt, file):
    assert doubt in " ".join(gbp2w.read(file(text)).origin.warnings)


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.csv")), ids=lambda p: p.name)
def test_no_example_raises_a_false_alarm(path):
    assert gbp2w.read(path).origin.warnings == ()


def listed_headings(row):
    manual = (ROOT / "docs/tables.md").read_text(encoding="utf-8")
    (line,) = (line for line in manual.splitlines() if line.startswith(f"| {row} |"))
    return re.findall(r"`(.*?)`", line)


def table_with(file, ends="u,v", weight="weight", other="remark"):
    machines = "a;b" if "," not in ends else ",".join("abc"[: ends.count(",") + 1])
    rows = [f"{','.join([name] * (other.count(',') + 1))},3,{machines}\n" for name in "xy"]
    if "," in other:  # neither column alone tells the rows apart
        rows.append(f"x,y,3,{machines}\n")
    return gbp2w.read(file(f"{other},{weight},{ends}\n{''.join(rows)}")).table


def test_the_manual_lists_the_headings_that_are_known(file):
    for ends in listed_headings("a graph's two ends") + listed_headings("machines"):
        expected = ("tail", "v") if ends == "tail,head" else tuple(ends.split(","))
        assert table_with(file, ends=ends).machine_columns == expected
    for weight in listed_headings("size, or weight"):
        assert table_with(file, weight=weight).weight_column == weight
    assert set(listed_headings("size, or weight")) >= headings.WEIGHTS
    for ids in listed_headings("id"):
        assert table_with(file, other=ids).id_columns == tuple(ids.split(","))
    for name in listed_headings("only carried"):
        table = table_with(file, ends="this,that", other=name)
        assert (table.machine_columns, table.id_columns) == (("this", "that"), ())
