"""The recipes run as they are printed, against stand-ins, and stop before they can do harm."""

import json
import sys
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest

from tests.recipes.shell import Recipe, needs_jq

pytestmark = needs_jq
TOOLS = {
    "kafka-topics.sh": "topics",
    "kafka-log-dirs.sh": "dirs",
    "kafka-reassign-partitions.sh": "reassign",
    "kafka-leader-election.sh": "election",
    "ceph": "ceph",
    "gnt-node": "node",
    "gnt-instance": "instance",
}
EACH_RECIPE = pytest.mark.parametrize("title", ["Kafka", "Ceph", "Ganeti"])


class Cluster(Recipe):
    """Four jobs on each pair of four machines, led by the lower. A name would run a command."""

    def __init__(self, title, folder, **state):
        script = Path(__file__).with_name("stand_ins.py")
        tools = {name: [sys.executable, script, tool] for name, tool in TOOLS.items()}
        super().__init__(title, folder, {**tools, "sleep": ["true"]})
        pairs = [pair for pair in combinations(range(4), 2) for _ in range(4)]
        jobs = [
            {"name": f"it's {at}, $(touch run)", "copies": pair, "leader": pair[0], "size": 10}
            for at, pair in enumerate(pairs)
        ]
        self.save({"jobs": jobs, "down": [], "changes": 0, **state})

    def state(self):
        return json.loads((self.folder / "cluster.json").read_text())

    def save(self, state):
        (self.folder / "cluster.json").write_text(json.dumps(state))

    def leaders(self):
        return Counter(job["leader"] for job in self.state()["jobs"])


@EACH_RECIPE
def test_a_plan_is_carried_out_once_and_a_balanced_cluster_is_left_alone(title, tmp_path):
    cluster = Cluster(title, tmp_path)
    for step in (cluster.plan, cluster.carry_out):
        result = step()
        assert (result.returncode, result.stderr) == (0, "")
    assert "every job is where the plan put it" in result.stdout
    assert set(cluster.leaders().values()) == {6}
    done = cluster.state()
    cluster.carry_out()
    assert [cluster.plan().returncode, cluster.carry_out().returncode] == [0, 0]
    assert cluster.state() == done
    assert not (tmp_path / "run").exists()


@EACH_RECIPE
@pytest.mark.parametrize("change", ["a copy goes offline", "a leader changes"])
def test_a_stale_plan_changes_nothing(title, change, tmp_path):
    cluster = Cluster(title, tmp_path)
    assert cluster.plan().returncode == 0
    state = cluster.state()
    if change == "a copy goes offline":
        state["down"] = [3]
    else:
        for job in state["jobs"]:
            job["leader"] = job["copies"][1]
    cluster.save(state)
    assert cluster.carry_out().returncode != 0
    assert cluster.state() == state


@pytest.mark.parametrize("title", ["Kafka", "Ganeti"])
def test_an_offline_copy_gets_no_job(title, tmp_path):
    cluster = Cluster(title, tmp_path, down=[3])
    assert [cluster.plan().returncode, cluster.carry_out().returncode] == [0, 0]
    assert cluster.leaders() == {0: 8, 1: 8, 2: 8}


def test_a_failed_dump_leaves_no_older_plan_to_apply(tmp_path):
    cluster = Cluster("Ceph", tmp_path)
    assert cluster.plan().returncode == 0
    cluster.save(cluster.state() | {"affinity": 0})
    assert "affinity" in cluster.plan().stderr
    cluster.save(cluster.state() | {"affinity": 1})
    assert cluster.carry_out().returncode != 0
    assert cluster.state()["changes"] == 0


def test_elasticsearch(tmp_path):
    shards = [
        {
            "index": "logs",
            "shard": shard,
            "prirep": role,
            "state": state,
            "store": "5",
            "node": node,
        }
        for shard in "01"
        for role, state, node in [
            ("p", "STARTED", "a"),
            ("r", "STARTED", "b"),
            ("r", "INITIALIZING", "c"),
        ]
    ]
    curl = [sys.executable, "-c", f"print({json.dumps(shards)!r})"]
    assert Recipe("Elasticsearch", tmp_path, {"curl": curl}).paste(0).returncode == 0
    rows = (tmp_path / "nodes.csv").read_text().splitlines()[1:]
    assert [row.split(",")[:2] for row in rows] == [["a", "5"], ["b", "5"]]
