"""The Valkey recipe runs against a real cluster on loopback, in which one replica has died."""

import json
import os
import re
import shutil
import socket
import subprocess
import time
from collections import Counter
from contextlib import ExitStack

import pytest

from tests.recipes.shell import Recipe, needs_jq

KIND = next((kind for kind in ("valkey", "redis") if shutil.which(f"{kind}-server")), None)
pytestmark = [
    needs_jq,
    pytest.mark.skipif(
        KIND is None and "GBP2W_REQUIRE_VALKEY" not in os.environ,
        reason="no Valkey or Redis server",
    ),
]
# Each shard has its master's host, its replica's, a tag that hashes into its slots, and its keys.
SHARDS = [
    ("ash", "birch", "b", 500),
    ("ash", "oak", "c", 400),
    ("ash", "oak", "d", 300),
    ("birch", "oak", "a", 100),
]


def ask(port, *words, feed=""):
    command = [f"{KIND}-cli", "-h", "127.0.0.1", "-p", str(port), *map(str, words)]
    return subprocess.run(command, input=feed, capture_output=True, text=True, timeout=20).stdout


def wait_until(holds):
    deadline = time.monotonic() + 90
    while not holds():
        assert time.monotonic() < deadline, "the cluster did not settle"
        time.sleep(0.2)


def free_ports(count):
    with ExitStack() as stack:
        return [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            for _ in range(count)
        ]


@pytest.fixture
def nodes(tmp_path):
    """Start a master and a replica for each shard, and give each one's port, host and process."""
    hosts, started = [host for shard in SHARDS for host in shard[:2]], []
    ports = free_ports(2 * len(hosts))
    try:
        for host, port, bus in zip(hosts, ports[::2], ports[1::2], strict=True):
            (tmp_path / str(port)).mkdir()
            options = (
                f"--bind 127.0.0.1 --port {port} --cluster-enabled yes --cluster-port {bus} "
                f"--cluster-announce-hostname {host} --cluster-node-timeout 3000 "
                "--cluster-allow-replica-migration no --repl-diskless-sync-delay 0 "
                "--repl-ping-replica-period 1"
            )
            command = [f"{KIND}-server", *options.split()]
            process = subprocess.Popen(command, cwd=tmp_path / str(port), stdout=subprocess.DEVNULL)
            started.append((port, host, process))
            wait_until(lambda port=port: "PONG" in ask(port, "PING"))
            ask(port, "CLUSTER", "SET-CONFIG-EPOCH", len(started))
            ask(port, "CLUSTER", "MEET", "127.0.0.1", *ports[:2])
        yield started
    finally:
        for *_, process in started:
            process.kill()
            process.wait()


def health(port):
    shards = json.loads(ask(port, "--json", "CLUSTER", "SHARDS"))
    return Counter(node["health"] for shard in shards if shard["slots"] for node in shard["nodes"])


def test_the_promised_load_is_read_back_from_the_servers(nodes, tmp_path):
    ports = [port for port, _, _ in nodes]
    for at, (master, replica) in enumerate(zip(ports[::2], ports[1::2], strict=True)):
        ask(master, "CLUSTER", "ADDSLOTSRANGE", 4096 * at, 4096 * at + 4095)
        name = ask(master, "CLUSTER", "MYID").strip()
        wait_until(
            lambda replica=replica, name=name: "OK" in ask(replica, "CLUSTER", "REPLICATE", name)
        )
    wait_until(lambda: all("cluster_state:ok" in ask(port, "CLUSTER", "INFO") for port in ports))
    for master, (*_, tag, keys) in zip(ports[::2], SHARDS, strict=True):
        ask(master, feed="".join(f"SET {{{tag}}}{key} 1\n" for key in range(keys)))
    wait_until(lambda: health(ports[0]) == {"online": 8})
    # The largest shard's replica dies. So ash must keep that shard.
    nodes[1][2].kill()
    wait_until(lambda: health(ports[0])["online"] == 7)

    def keys_by_host():
        loads = Counter()
        for port, host, _ in nodes[:1] + nodes[2:]:
            loads[host] += int(ask(port, "DBSIZE")) * ask(port, "ROLE").startswith("master")
        return loads

    assert keys_by_host()["ash"] == 1200
    tools = {"valkey-cli": [shutil.which(f"{KIND}-cli")]}
    recipe = Recipe("Valkey", tmp_path, tools, HOST="127.0.0.1", PORT=str(ports[0]))
    planned = recipe.plan()
    assert planned.returncode == 0, planned.stderr
    assert re.search(r"^makespan +700$", planned.stdout, re.MULTILINE)
    for _ in range(2):
        result = recipe.carry_out()
        assert result.returncode == 0, result.stdout + result.stderr
        assert keys_by_host() == {"ash": 500, "birch": 100, "oak": 700}
