"""`--id`, `--machines`, `--split`, `--current` and `--exclude`, on dumps as tools print them."""

import json

import pytest

import gbp2w

COPIES = """\
index shard prirep state      store node
web   0     p      STARTED    5gb   ash
web   0     r      STARTED    6gb   oak
web   1     r      STARTED    2gb   oak
web   1     p      STARTED    4gb   ash
log   0     p      STARTED    1gb   ash
log   0     r      UNASSIGNED
"""
ROLES = {"id": "index,shard", "machines": "node", "weight": "store"}
BOXED = """\
+----+-----------+------------------+
| No | Leader    | Peers            |
+----+-----------+------------------+
| 1  | "h1:9779" | "h1:9779, h2:9779" |
| 2  | "h1:9779" | "h2:9779, h1:9779" |
+----+-----------+------------------+
"""
NESTED = {
    "version": 3,
    "shards": [
        {"name": "x", "stats": {"bytes": 7}, "copies": [{"node": "a"}, {"node": "b"}]},
        {"name": "y", "stats": {"bytes": 9}, "copies": [{"node": "a"}, {"node": "c"}]},
    ],
}


def test_a_size_is_the_current_copys_or_else_the_largest(file):
    largest = gbp2w.read(file(COPIES), **ROLES)
    assert [weight for _, weight in largest.jobs()] == [6, 4, 1]
    assert "copies differ in size for 2 jobs" in largest.origin.description
    assert "1 copy without a machine" in largest.origin.description

    plan = gbp2w.solve(gbp2w.read(file(COPIES), **ROLES, current="prirep=p"))
    assert (plan.start_heads, plan.start_makespan, plan.makespan) == (["ash"] * 3, 10, 5)


def test_a_move_calls_its_job_by_the_whole_id(cli, file):
    roles = [f"--{name}={value}" for name, value in ROLES.items()]
    result = cli("solve", file(COPIES), *roles, "--current", "prirep=p")
    assert "move web/0 (5 GB) from ash to oak" in result.out


def test_a_boxed_table_with_padded_cells(cli, file):
    roles = ["--id", "No", "--machines", "Peers", "--current", "Leader", "--unweighted"]
    result = cli("solve", file(BOXED), *roles)
    assert any(f"move {job} (1) from h1:9779 to h2:9779" in result.out for job in "12")


def test_nested_values_in_a_file_and_in_records(file):
    roles = {"id": "name", "machines": "copies.node", "weight": "stats.bytes"}
    from_file = gbp2w.read(file(json.dumps(NESTED), "dump.json"), **roles, current="copies.node")
    assert list(from_file.jobs()) == [(("a", "b"), 7), (("a", "c"), 9)]
    assert gbp2w.solve(from_file).start_makespan == 16
    assert gbp2w.solve(NESTED["shards"], **roles).makespan == 9


@pytest.mark.parametrize(
    ("split", "machines"),
    [("none", ("a b/c",)), ("space", ("a", "b/c")), ("/", ("a b", "c"))],
)
def test_a_list_is_split_as_stated(split, machines, file):
    instance = gbp2w.read(file("job,size,at\nx,3,a b/c\n"), machines="at", split=split)
    assert list(instance.jobs()) == [(machines, 3)]


def test_a_list_in_json_has_its_escapes_read(file):
    names = ("DOMAIN\\db", "Zoë", 'the "big" one')
    text = f"job\tsize\thosts\nx\t3\t{json.dumps(names)}\n"
    assert list(gbp2w.read(file(text), machines="hosts").jobs()) == [(names, 3)]


def test_one_separator_serves_a_stated_column(file):
    instance = gbp2w.read(file("job,size,hosts\nx,3,a;b\ny,4,rack/1\n"), machines="hosts")
    assert list(instance.jobs()) == [(("a", "b"), 3), (("rack/1",), 4)]


def test_an_excluded_machine_takes_nothing_and_its_load_does_not_count():
    jobs = [("a", "b", 3), ("a", "c", 4), ("b", "c", 1)]
    solution = gbp2w.solve(jobs, loads={"a": 100}, exclude="a")
    assert (solution.heads, solution.makespan) == (["b", "c", "b"], 4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"id": "indx"}, "there is no column 'indx'; the columns are 'index,shard"),
        ({"id": "node"}, "'node' cannot hold both machines and an id"),
        ({"current": "prirep=primary"}, "no row has 'primary' in the column prirep"),
        ({"current": "state"}, "line 7: 'log/0' is on 'UNASSIGNED' today, but on 'STARTED' by"),
        ({"exclude": ["elm"]}, "names 'elm', which is no machine here"),
        ({"exclude": ["ash"]}, "job 'log/0'.* would have no machine left"),
    ],
)
def test_a_role_that_cannot_hold_is_refused_by_name(options, cause, file):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.read(file(COPIES), **(ROLES | options))


def test_a_files_name_is_told_as_it_is(file):
    with pytest.raises(gbp2w.InputError, match=r"jobs--final\.csv, line 2"):
        gbp2w.read(file("u,v,weight\na,b,x\n", "jobs--final.csv"))


def test_a_plan_keeps_what_each_copy_has_and_verify_names_a_changed_weight(cli, file, tmp_path):
    roles, plan = [f"--{name}={value}" for name, value in ROLES.items()], tmp_path / "plan.csv"
    assert cli("solve", file(COPIES), *roles, "--current", "prirep=p", "-o", plan).status == 0
    assert plan.read_text().splitlines()[2].startswith("web,1,r;p,STARTED,4gb,oak;ash,")
    result = cli("verify", file(COPIES), plan, *roles)
    assert result.status == 1
    assert (
        "of size 5 for 'ash' or 'oak', but the instance has row 1 (job 'web/0'"
        in result.out + result.err
    )


def test_the_changes_name_their_jobs_where_rows_are_copies(file):
    plan = gbp2w.solve(gbp2w.read(file(COPIES), **ROLES, current="prirep=p"))
    assert plan.changes == [("web/0", "ash", "oak", 5)]
    assert gbp2w.solve([("a", "a", 1), ("a", "b", 1)], start=["a", None]).changes == [
        (1, None, "b", 1)
    ]
    assert gbp2w.solve([("a", "b", 1)]).changes is None
