"""What `gbp2w-check` reads, and what it says."""

import json

import pytest

from tests.lean.checkers import ACCEPTED, BAD_INPUT, REJECTED, run

JOBS = "u,v,weight\n" + "a,b,2\n" * 3
PROOF = {"lower_bound": 4, "certificate": {"prices": [1, 1, 1]}}
ANSWER = {"heads": ["a", "b", "b"], **PROOF}


@pytest.fixture
def check(program, file):
    def run_on(jobs, answer):
        text = json.dumps(answer) if isinstance(answer, dict) else answer
        return run(program, file(jobs), file(text, "answer.json"))

    return run_on


def by_cases(*nodes):
    return {"format": "gbp2w-solution/2", "certificate": {"cases": nodes}}


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (ANSWER, "makespan 4 is optimal"),
        (ANSWER | {"heads": ["a"] * 3}, "makespan 6, and the optimum is at least 4"),
        ({"heads": ["a"] * 3}, "makespan 6; no lower bound is proved"),
        (
            {"status": "fail", "target": "3.5", **PROOF},
            "no assignment has makespan 7/2 or less; the optimum is at least 4",
        ),
    ],
)
def test_it_says_what_is_proved(answer, said, check):
    result = check(JOBS, answer)
    assert (result.returncode, result.stdout, result.stderr) == (0, f"verified: {said}\n", "")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"heads": ["a", "c", "b"]}, 'the head of row 2 is "c"'),
        ({"heads": ["a", "b"]}, "heads has 2 entries for 3 rows"),
        ({"makespan": 5}, "stated as 5, but is 4"),
        ({"lower_bound": "4.01"}, "add up to 3, which is not more than the 4"),
        ({"certificate": {"prices": [1, -1, 1]}}, "row 2 has a price that is not"),
        (by_cases({"edge": 1}, {"edge": 1}), "node 2: row 1 is a loop, or is decided"),
        (by_cases({"edge": 1}, {"prices": []}), "node 2: the prices do not prove"),
        (by_cases({"edge": 4}), "node 1 names row 4"),
        (by_cases({"edge": 1}), "ends before its last case"),
    ],
)
def test_it_names_the_first_fault(change, fault, check):
    result = check(JOBS, ANSWER | change)
    assert (result.returncode, result.stdout[:9]) == (REJECTED, "rejected:")
    assert fault in result.stdout


def test_it_names_what_it_did_not_check(check):
    more = {"least_moves": 9, "solver_bound": 4, "certificate": {"prices": [1, 1, 1], "moves": {}}}
    result = check(JOBS, ANSWER | more)
    assert result.returncode == ACCEPTED
    assert result.stderr.splitlines() == [
        'warning: "least_moves" was not checked',
        'warning: "certificate.moves" was not checked',
        "warning: solver_bound is a claim without a proof",
    ]


@pytest.mark.parametrize(
    "jobs",
    [
        '\ufeffu,v,weight\r\n"a", b ,2.0\r\n\r\na,b,4/2\r\nb,a,.2e1',
        'weight,machines\n2,a;b\n+2,a; b;a\n20E-1,"[""b"", ""\\u0061""]"\n',
    ],
)
def test_it_reads_each_spelling_of_the_plain_form(jobs, check):
    assert check(jobs, ANSWER).stdout == "verified: makespan 4 is optimal\n"


@pytest.mark.parametrize(
    ("jobs", "answer", "message"),
    [
        ("", ANSWER, "jobs.csv: the header is neither"),
        ("u,v,weight,speed\n", ANSWER, "`gbp2w convert` writes that form"),
        (b"u,v,weight\n\xff,b,1\n", ANSWER, "jobs.csv: the text is not UTF-8"),
        (JOBS + "a,b\n", ANSWER, "row 4: it has 2 cells, not 3"),
        (JOBS + "a,,1\n", ANSWER, "row 4: a machine's name is missing"),
        (JOBS + "a,b,-1\n", ANSWER, "row 4: the weight -1 is negative"),
        (JOBS + "a,b,1/0\n", ANSWER, 'row 4: the weight "1/0" is not a number'),
        (JOBS + "a,b,2 GB\n", ANSWER, 'row 4: the weight "2 GB" is not a number'),
        (JOBS + '"a"b,b,1\n', ANSWER, "line 5: there is text after a quote"),
        (JOBS + '"a,b,1', ANSWER, "line 5: a quote is never closed"),
        ("machines,weight\n[a],1\n", ANSWER, 'row 1: "[a]" is not a JSON list of texts'),
        (JOBS, '{"heads":\n["a", "b"', "answer.json: line 2: "),
        (JOBS, '{"heads": [+1]}', "line 1: expected a JSON value"),
        (JOBS, '{"heads": [], "heads": []}', "a key stands twice"),
        (JOBS, '{"heads": ["\\ud800"]}', "half of a character"),
        (JOBS, '{"status": "fail", "target": 1e99999999999}', "exponent up to 400"),
        (JOBS, PROOF, "this is not a solution"),
        (JOBS, ANSWER | {"format": "gbp2w-solution/9"}, "the format is not"),
        (JOBS, ANSWER | by_cases({"edge": "1"}), "node 1 is neither"),
    ],
)
def test_bad_input_is_an_error_that_names_its_place(jobs, answer, message, check):
    result = check(jobs, answer)
    assert (result.returncode, result.stdout) == (BAD_INPUT, "")
    assert message in result.stderr


@pytest.mark.parametrize(("arguments", "message"), [([], "usage: "), (["no.csv", "b"], "no.csv")])
def test_it_needs_two_files(arguments, message, program):
    result = run(program, *arguments)
    assert result.returncode == BAD_INPUT
    assert message in result.stderr


def test_a_tree_may_be_as_deep_as_there_are_jobs(check):
    """Machine b is full, so each job must go to a, and the last one fills that too."""
    n = 20_000
    jobs = "u,v,weight\n" + "a,b,1\n" * n + f"b,b,{n - 1}\n"
    nodes = [{"edge": row + 1} for row in range(n)] + [{"prices": []}] * (n + 1)
    answer = {"heads": ["a"] * n + ["b"], "lower_bound": n, **by_cases(*nodes)}
    assert check(jobs, answer).stdout == f"verified: makespan {n} is optimal\n"
