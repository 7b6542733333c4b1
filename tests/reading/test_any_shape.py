"""A true job list, written in any shape: with its roles stated it is read truly, else doubted."""

import csv
import io
import json
import re
import shlex
import subprocess
import sys
from collections import Counter
from typing import NamedTuple

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core import limits
from tests.reading.samples import SAMPLES
from tests.reading.test_guesses import DOUBTED
from tests.support.runs import examples, to_instance

NAMES = [
    ["ash", "birch", "oak", "elm"],
    ["1", "2", "3", "11"],
    ["Server 1", "Server 2", "Server 3", "Server 10"],
    ["Austin, TX", "Reno, NV", "Paris, TX", "Lyon"],
    ["sum-1", "total.example.org", "none", "NA"],
    ["h1:9779", "10.0.0.1", "rack/1", "[::1]:80"],
    ["Zoë", "東京", "-a", "@b"],
]
ID_HEADINGS = [["job"], ["shard"], ["pg"], ["topic", "partition"], ["index", "shard"], ["x", "y"]]
ONE_HEADING = ["host", "node", "replicas", "servers", "osds", "where"]
RANKED_HEADINGS = [
    ["host1", "host2", "host3", "host4"],
    ["primary", "secondary", "tertiary", "spare"],
    ["A", "B", "C", "D"],
]
WEIGHT_HEADINGS = ["size", "weight", "store", "bytes", "volume"]
EXTRAS = {"state": ["up", "down"], "docs": [400, 7, 12], "note": ["a, b", "", "x"]}


class Drawn(NamedTuple):
    jobs: list  # of (machines, weight)
    current: list
    header: list
    rows: list
    options: dict


@st.composite
def job_lists(draw):
    names, most = draw(st.sampled_from(NAMES)), min(4, limits.MACHINES_PER_JOB)
    machines = st.lists(st.sampled_from(names), min_size=1, max_size=most, unique=True)
    jobs = draw(st.lists(st.tuples(machines, st.integers(1, 500)), min_size=3, max_size=7))
    jobs[0] = names[:2], jobs[0][1]  # or the table would show nothing of its shape
    ids, weight = draw(st.sampled_from(ID_HEADINGS)), draw(st.sampled_from(WEIGHT_HEADINGS))
    shape = draw(st.sampled_from(["columns", "text list", "typed list", "copies"]))
    width = max(len(own) for own, _ in jobs)
    holders = [draw(st.sampled_from(ONE_HEADING))]
    if shape == "columns":
        holders = draw(st.sampled_from(RANKED_HEADINGS))[:width]
    mark = draw(st.sampled_from([";", "; ", "|"] + [",", ", "] * ("," not in names[0])))
    extras = draw(st.lists(st.sampled_from(list(EXTRAS)), unique=True))
    current = [draw(st.sampled_from(own)) for own, _ in jobs]
    records = []
    for at, (own, size) in enumerate(jobs):
        parts = [f"j{at}"] if len(ids) == 1 else ["ab"[at % 2], at // 2]
        record = dict(zip(ids, parts, strict=True)) | {weight: size, "today": current[at]}
        record |= {name: draw(st.sampled_from(EXTRAS[name])) for name in extras}
        if shape == "columns":
            records.append(record | dict(zip(holders, [*own, "", "", ""], strict=False)))
        elif shape == "copies":
            records += [record | {holders[0]: name} for name in own]
        else:
            records.append(record | {holders[0]: own if shape == "typed list" else mark.join(own)})
    options = {"id": ids, "machines": holders, "weight": weight}
    if draw(st.booleans()):
        options["current"] = "today"
    wanted = [name for name in records[0] if name != "today" or "current" in options]
    header = draw(st.permutations(wanted))
    rows = [[record[name] for name in header] for record in records]
    return Drawn([(set(own), size) for own, size in jobs], current, header, rows, options)


def as_text(header, rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([header, *rows])
    return io.StringIO(text.getvalue())


def saved(write, **options):
    write(file := io.BytesIO(), index=False, **options)
    return io.BytesIO(file.getvalue())


def as_records(header, rows):
    return [dict(zip(header, row, strict=True)) for row in rows]


def as_frame(header, rows):
    return pd.DataFrame(rows, columns=header)


FILES = {
    "csv": lambda *table: as_text(*table, ","),
    "tsv": lambda *table: as_text(*table, "\t"),
    "xlsx": lambda *table: saved(as_frame(*table).to_excel),
    "json": lambda *table: io.StringIO(json.dumps(as_records(*table))),
    "json in an object": lambda *t: io.StringIO(json.dumps({"version": 1, "all": as_records(*t)})),
    "parquet": lambda *table: saved(as_frame(*table).to_parquet),
}
OBJECTS = {"frame": as_frame, "records": as_records}
HOLDERS = st.sampled_from([*FILES, *OBJECTS])


def read(drawn, holder, **options):
    if holder in OBJECTS:
        return to_instance(OBJECTS[holder](drawn.header, drawn.rows), **options)
    return gbp2w.read(FILES[holder](drawn.header, drawn.rows), **options)


def jobs_of(instance):
    return [(set(machines), weight) for machines, weight in instance.jobs()]


@examples(4)
@given(job_lists(), HOLDERS)
def test_with_its_roles_stated_the_instance_is_the_true_one(drawn, holder):
    instance = read(drawn, holder, **drawn.options)
    assert jobs_of(instance) == drawn.jobs
    if "current" in drawn.options:
        assert [instance.vertices[at] for at in instance.current] == drawn.current


def test_without_them_it_is_the_true_one_or_there_is_a_message():
    outcomes = Counter()

    @examples(4)
    @given(job_lists(), HOLDERS)
    def check(drawn, holder):
        try:
            instance = read(drawn, holder)
        except gbp2w.InputError:
            outcomes["refused"] += 1
            return
        is_true = jobs_of(instance) == drawn.jobs
        assert is_true or instance.origin.warnings
        outcomes["true" if is_true else "doubted"] += 1

    check()
    assert outcomes["true"] > outcomes["doubted"]


def advice_in(message):
    """The sets of flags that a message offers with their values, as a shell would split them."""
    word = r"""(?:'[^']*'(?:"'"'[^']*')*|[^\s;,']+(?:,[^\s;,']+)*)"""
    flags = "unweighted|ticks|transpose|merge-directions|(?:no-)?header|(?:no-)?comments"
    option = rf"--(?:(?:{flags})\b|[\w-]+ (?!--|and |or ){word})"
    offers = re.findall(rf"(?:give|otherwise|in|if not,) ({option}(?: {option})*)", message)
    return [shlex.split(offer) for offer in offers if not re.search(r"\b(NAME|JOB|U,V)\b", offer)]


def test_pasted_advice_leaves_no_doubt_and_the_first_gives_the_true_machines(cli, tmp_path):
    outcomes, path, plain = Counter(), tmp_path / "jobs", tmp_path / "plain.csv"

    @examples(2)
    @given(job_lists(), st.sampled_from(["csv", "tsv", "json"]))
    def check(drawn, holder):
        path.write_text(FILES[holder](drawn.header, drawn.rows).getvalue(), encoding="utf-8")
        for at, advice in enumerate(advice_in(cli("solve", path, "--json").err)):
            result = cli("convert", path, *advice, "-o", plain)
            assert result.status == 0, advice
            assert not result.err or "misread a name in the plain form" in result.err, advice
            if at == 0 and "--machines" in advice:
                stated = gbp2w.read(
                    plain, columns=None if "machines," in plain.read_text()[:9] else "u,v,weight"
                )
                found = [machines for machines, _ in jobs_of(stated)]
                outcomes[found == [machines for machines, _ in drawn.jobs]] += 1

    check()
    assert outcomes[True] > 10 * outcomes[False]


def test_a_shell_takes_a_cell_in_our_advice_for_text(cli, file, tmp_path):
    path = file('u,v,weight\na,b,"$(touch run) it\'s 5"" `x`"\nb,c,3\n')
    advice = cli("solve", path).err.rpartition(" in ")[2]
    command = f"{shlex.quote(sys.executable)} -m gbp2w solve {path} {advice}"
    result = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr, (tmp_path / "run").exists()) == (0, "", False)


def test_pasted_advice_leaves_no_doubt_in_any_sample(cli, file, tmp_path):
    pasted = 0
    for text in [*SAMPLES.values(), *(text for text, _, _ in DOUBTED.values())]:
        path = file(text, "jobs.txt")
        for advice in advice_in(cli("solve", path, "--json").err):
            result = cli("solve", path, *advice, "--json")
            assert (result.status, result.err) == (0, ""), (text, advice)
            pasted += 1
    assert pasted > 10
