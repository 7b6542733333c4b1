"""`convert` writes an instance so that its solutions still check."""

import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gbp2w
from gbp2w.model.names import canonical
from gbp2w.write.plain import plain_rows, write_plain
from tests.lean.checkers import ACCEPTED, REJECTED, run


def graph(nodes, *links):
    edges = [{"source": u, "target": v, "weight": weight} for u, v, weight in links]
    return json.dumps({"nodes": nodes, "links": edges})


def records(*lists):
    return json.dumps([{"job": n, "size": 2, "machines": own} for n, own in enumerate(lists)])


LOADED = graph([{"id": 1, "load": 3}, {"id": 2}, {"id": 3}, {"id": 4, "load": 0.5}], (1, 2, 2))
LISTS = "job,size,hosts\nx,1 GB,a;b;c\ny,500 MB,c\nz,2 GB,b;a\n"
# The input, its reading options, and its plain form.
SAME_FOR_BOTH = {
    "fractions": ("b a 1/3\nb b 0.50\n", [], "u,v,weight\nb,a,1/3\nb,b,0.5\n"),
    "no jobs": ("u,v,weight\n", [], "u,v,weight\n"),
    "an idle machine": (
        graph([{"id": n} for n in (7, 8, 9)], (9, 7, 2)),
        [],
        "u,v,weight\n9,7,2\n",
    ),
    "lists and units": (LISTS, [], "machines,weight\na;b;c,1\nc,0.5\nb;a,2\n"),
    "an excluded machine": (LISTS, ["--exclude", "a"], "u,v,weight\nb,c,1\nc,c,0.5\nb,b,2\n"),
    "quotes": ('u,v,weight\n"a,""b""",=c,1\n', [], 'u,v,weight\n"a,""b""",=c,1\n'),
    "a comment sign": ('u,v,weight\n"#a",b,1\n', [], '"u","v","weight"\n"#a","b","1"\n'),
    "the separator": (
        records(["a;b", "c d", "\U0001f600"]),
        [],
        'machines,weight\n"[""a;b"", ""c d"", ""\U0001f600""]",2\n',
    ),
    "a backslash": (
        records(["a\\b", "c", "d"]),
        [],
        'machines,weight\n"[""a\\\\b"", ""c"", ""d""]",2\n',
    ),
}
ONLY_FOR_LEAN = {
    "dedicated loads": (
        LOADED,
        [],
        "u,v,weight,note\n1,2,2,\n1,1,3,dedicated load\n4,4,0.5,dedicated load\n",
    ),
}
INPUTS = SAME_FOR_BOTH | ONLY_FOR_LEAN


@pytest.fixture
def converted(cli, file, tmp_path):
    """Gives the plain file, a solution of the original, and the warnings of `convert`."""

    def convert(text, options):
        source, plain, answer = (
            file(text, "input"),
            tmp_path / "plain.csv",
            tmp_path / "answer.json",
        )
        assert cli("solve", source, *options, "--method", "paper", "-o", answer).status == 0
        result = cli("convert", source, *options, "-o", plain)
        assert (result.status, result.out) == (0, "")
        return plain, answer, result.err

    return convert


@pytest.mark.parametrize("name", INPUTS)
def test_verify_takes_the_plain_form_unless_convert_warns(name, converted, cli):
    text, options, expected = INPUTS[name]
    plain, answer, warnings = converted(text, options)
    assert plain.read_text(encoding="utf-8") == expected
    assert ("give `gbp2w verify` the original" in warnings) == (name in ONLY_FOR_LEAN)
    assert name in ONLY_FOR_LEAN or cli("verify", plain, answer).status == 0


@pytest.mark.parametrize("name", INPUTS)
def test_lean_takes_the_plain_form_with_a_solution_of_the_original(name, converted, program):
    plain, answer, _ = converted(*INPUTS[name][:2])
    assert run(program, plain, answer).returncode == ACCEPTED


def test_added_rows_count_as_load_and_only_they_may_lack_a_head(converted, program, cli):
    plain, answer, _ = converted(LOADED, [])
    assert run(program, plain, answer).stdout == "verified: makespan 3 is optimal\n"
    own = plain.with_name("own.json")
    assert cli("solve", plain, "--method", "paper", "-o", own).status == 0
    assert run(program, plain, own).stdout == "verified: makespan 3 is optimal\n"
    plain.write_text(plain.read_text().replace("dedicated load", ""))
    assert run(program, plain, answer).returncode == REJECTED


@given(st.lists(st.text(min_size=1) | st.text(' ,;"[]\\#\r\na'), min_size=2, max_size=4))
def test_any_names_reach_lean(program, tmp_path_factory, names):
    assume(all(seen := canonical(names)) and len(set(seen)) == len(names))
    turns = [(*names[at:], *names[:at]) for at in range(len(names))]
    plain, answer = (tmp_path_factory.getbasetemp() / name for name in ("names.csv", "names.json"))
    with plain.open("w", encoding="utf-8", newline="") as file:
        write_plain([(ends, 1) for ends in turns], len(turns), file)
    answer.write_text(json.dumps({"heads": names}))
    assert run(program, plain, answer).stdout.startswith("verified: makespan 1;")


def test_a_name_of_any_type_is_spelled_as_its_head_is():
    solution = gbp2w.solve([((0, 1), 2.5, 1), (7, 7, 1)], loads={2.5: 1}, method="paper")
    assert solution.to_dict()["heads"] == ["(0, 1)", 7]
    assert plain_rows(solution.instance) == [(("(0, 1)", "2.5"), 1), (("7",), 1), (("2.5",), 1)]


def test_without_a_file_it_prints(cli, file):
    assert cli("convert", file("a b 3\n")).out == "u,v,weight\na,b,3\n"


@pytest.mark.parametrize(
    ("text", "output", "message"),
    [
        (graph([{"id": "a"}, {"id": " a"}], ("a", " a", 2)), "a.csv", "both be written as 'a'"),
        ("a b 3\n", "a.xlsx", "must end in .csv"),
        ("a b 3\n", "jobs.csv", "it is an input"),
    ],
)
def test_what_cannot_be_written_is_refused(text, output, message, cli, file, tmp_path):
    source = file(text)
    result = cli("convert", source, "-o", tmp_path / output)
    assert (result.status, list(tmp_path.iterdir()), source.read_text()) == (2, [source], text)
    assert message in result.err
