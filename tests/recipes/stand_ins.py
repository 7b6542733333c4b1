"""Stands in for a cluster's tools. Its state, in cluster.json, is jobs with their copies."""

import json
import sys
from pathlib import Path

tool, *words = sys.argv[1:]
state = json.loads(Path("cluster.json").read_text())
jobs, down = state["jobs"], state["down"]
by_name = {job["name"]: job for job in jobs}


def in_sync(job):
    return [machine for machine in job["copies"] if machine not in down]


def lead(job, machine):
    assert machine in in_sync(job)
    state["changes"] += job["leader"] != machine
    job["leader"] = machine


def partitions(option):
    listed = json.loads(Path(words[words.index(option) + 1]).read_text())["partitions"]
    assert listed, "Kafka refuses an empty list"
    return [(jobs[entry["partition"]], entry) for entry in listed]


if tool == "topics":
    for number, job in enumerate(jobs):
        copies, isr = (",".join(map(str, each)) for each in (job["copies"], in_sync(job)))
        print(f"Topic: t{number % 2}\tTopicId: x\tPartitionCount: 1\tConfigs: ")
        print(f"\tTopic: t{number % 2}\tPartition: {number}\tLeader: {job['leader']}", end="")
        print(f"\tReplicas: {copies}\tIsr: {isr}\tElr: ")
    print("\tTopic: gone\tPartition: 0\tLeader: none\tReplicas: 9\tIsr: ")
elif tool == "dirs":
    sizes = [{"partition": f"t{at % 2}-{at}", "size": job["size"]} for at, job in enumerate(jobs)]
    print(
        "Querying brokers",
        json.dumps({"brokers": [{"logDirs": [{"partitions": sizes}]}]}),
        sep="\n",
    )
elif "--list" in words:
    print("No partition reassignments found.")
elif "--execute" in words:
    for job, entry in partitions("--reassignment-json-file"):
        assert sorted(entry["replicas"]) == sorted(job["copies"])
        job["copies"] = entry["replicas"]
elif "--verify" in words:
    assert "--preserve-throttles" in words
elif tool == "election":
    for job, _ in partitions("--path-to-json-file"):
        lead(job, job["copies"][0])
elif words[:2] == ["osd", "dump"]:
    pools = [{"pool": pool, "type": kind} for pool, kind in ((0, 1), (1, 1), (7, 3))]
    print(json.dumps({"osds": [{"primary_affinity": state.get("affinity", 1)}], "pools": pools}))
elif words[:2] == ["pg", "dump"]:
    groups = [
        {
            "pgid": f"{at % 2}.{at}",
            "state": "active+clean" if in_sync(job) == job["copies"] else "active+degraded",
            "acting": in_sync(job),
            "acting_primary": job["leader"],
        }
        for at, job in enumerate(jobs)
    ]
    print(json.dumps({"pg_map": {"pg_stats": [*groups, {"pgid": "7.0", "state": "down"}]}}))
elif tool == "ceph":
    lead(jobs[int(words[2].partition(".")[2])], int(words[3]))
elif tool == "node":
    print("\n".join(f"{node};{'NY'[node in down]};N" for node in range(4)))
elif words[0] == "list":
    for job in jobs:
        (other,) = set(job["copies"]) - {job["leader"]}
        print(f"{job['name']};{job['leader']};{other};{job['size']};running;N")
    print("stopped;0;1;900;ADMIN_down;N\nwould reboot;0;1;1;running;Y")
else:
    assert "--no-runtime-changes" in words
    job, node = by_name[words[-1]], int(words[words.index("-n") + 1])
    assert job["leader"] != node, "Ganeti refuses any node but the secondary"
    lead(job, node)
Path("cluster.json").write_text(json.dumps(state))
