"""docs/recipes.md runs as it is written, against stand-ins for the clusters' tools."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter

import pytest

from tests.support.runs import ROOT

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ["bash", "jq", "awk"])) and "GBP2W_REQUIRE_JQ" not in os.environ,
    reason="the recipes need bash, jq and awk",
)
SECTIONS = (ROOT / "docs/recipes.md").read_text(encoding="utf-8").split("\n## ")


def follow(recipe, folder, tools):
    """Run a recipe's commands. Each tool logs its arguments, and prints its dump."""
    (section,) = (text for text in SECTIONS if text.startswith(recipe))
    script = ["set -eo pipefail", f'gbp2w() {{ "{sys.executable}" -m gbp2w "$@"; }}']
    for tool, dump in tools.items():
        (folder / f"{tool}.dump").write_text(dump)
        script.append(f'{tool}() {{ echo {tool} "$@" >> calls; cat {tool}.dump; }}')
    script += re.findall(r"```sh\n(.*?)```", section, re.DOTALL)
    done = subprocess.run(
        ["bash", "-c", "\n".join(script)],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "warning" in done.stderr) == (0, False), done.stderr
    return done.stdout


def lopsided(machines, jobs, copies):
    """Give each job its copies, with the lowest machine first, and a size."""
    draw = random.Random(jobs)
    return [(sorted(draw.sample(machines, copies)), draw.randint(1, 999)) for _ in range(jobs)]


def loads(placed):
    totals = Counter()
    for machine, size in placed:
        totals[machine] += size
    return totals


def test_kafka(tmp_path):
    jobs = {(f"topic-{i % 3}", i // 3): job for i, job in enumerate(lopsided(range(8, 14), 90, 3))}
    partitions = [
        {"topic": topic, "partition": number, "replicas": own, "log_dirs": ["any"] * 3}
        for (topic, number), (own, _) in jobs.items()
    ]
    brokers = [
        {"logDirs": [{"partitions": [{"partition": f"{topic}-{number}", "size": size - lag}]}]}
        for (topic, number), (_, size) in jobs.items()
        for lag in (1, 0, 1)
    ]
    today, other = (json.dumps({"version": 1, "partitions": p}) for p in (partitions, []))
    tools = {
        "kafka-reassign-partitions.sh": f"Current assignment\n{today}\n\nProposed\n{other}\n",
        "kafka-log-dirs.sh": f"Querying brokers\n{json.dumps({'brokers': brokers})}\n",
        "kafka-leader-election.sh": "",
    }
    follow("Kafka", tmp_path, tools)

    leaders = {key: own[0] for key, (own, _) in jobs.items()}
    changes = json.loads((tmp_path / "reassignment.json").read_text())["partitions"]
    for change in changes:
        key = change["topic"], change["partition"]
        assert sorted(change["replicas"]) == jobs[key][0] != change["replicas"]
        assert "log_dirs" not in change
        leaders[key] = change["replicas"][0]
    after = loads((leaders[key], size) for key, (_, size) in jobs.items())
    assert max(after.values()) == json.loads((tmp_path / "plan.json").read_text())["makespan"]
    assert 100 * max(after.values()) * 6 <= 102 * after.total()
    assert len(json.loads((tmp_path / "election.json").read_text())["partitions"]) == len(changes)
    assert (tmp_path / "calls").read_text().splitlines()[-1].startswith("kafka-leader-election")


def test_ceph(tmp_path):
    # These ids look like numbers, and 2.1, 2.10 and 2.100 like the same one.
    groups = {f"2.{i:x}": own for i, (own, _) in enumerate(lopsided(range(8), 512, 3))}
    lines = ["PG_STAT STATE UP UP_PRIMARY ACTING ACTING_PRIMARY"]
    for name, own in {"12.0": [1, 2, 3], **groups}.items():
        listed = str(own).replace(" ", "")
        lines.append(f"{name:7} active+clean  {listed} {own[0]:10}  {listed} {own[0]:10}")
    follow("Ceph", tmp_path, {"ceph": "\n".join(lines)})

    primaries = {name: own[0] for name, own in groups.items()}
    for command in (tmp_path / "moves.sh").read_text().splitlines():
        name, osd = command.removeprefix("ceph osd pg-upmap-primary ").split()
        assert int(osd) in groups[name][1:]
        primaries[name] = int(osd)
    assert set(Counter(primaries.values()).values()) == {64}


def test_ganeti(tmp_path):
    nodes = [f"node{i}.example.org" for i in range(4)]
    jobs = {f"vm{i}.example.org": job for i, job in enumerate(lopsided(nodes, 40, 2))}
    jobs["plain.example.org"] = [nodes[0], ""], 512
    lines = [f"{name};{own[0]};{own[1]};{size}\n" for name, (own, size) in jobs.items()]
    summary = follow("Ganeti", tmp_path, {"gnt-instance": "".join(lines)})

    commands = (tmp_path / "moves.sh").read_text().splitlines()
    moved = {command.removeprefix("gnt-instance migrate -f ") for command in commands}
    assert moved
    assert moved <= set(jobs) - {"plain.example.org"}
    after = loads((own[name in moved], size) for name, (own, size) in jobs.items())
    assert re.search(rf"^makespan +{max(after.values())}$", summary.replace(",", ""), re.MULTILINE)


def test_elasticsearch(tmp_path):
    jobs = lopsided(["ash", "birch", "oak"], 30, 2)
    shards = [
        {"index": f"logs-{i // 5}", "shard": str(i % 5), "prirep": role, "store": store, "node": at}
        for i, (own, size) in enumerate(jobs)
        for role, at, store in [("p", own[0], str(size)), ("r", own[1], "1"), ("r", None, None)]
    ]
    summary = follow("Elasticsearch", tmp_path, {"curl": json.dumps(shards)})
    before = max(loads((own[0], size) for own, size in jobs).values())
    assert re.search(rf"^before +makespan {before}\b", summary.replace(",", ""), re.MULTILINE)
    assert len((tmp_path / "nodes.csv").read_text().splitlines()) == 4
