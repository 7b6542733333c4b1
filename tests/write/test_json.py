import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.write.json_file import write_json

AWKWARD = ["a", "a, ", 'say "b"', "two\nlines", "back\\slash", "é", "x" * 100, 7, -1, ("a", 1)]
NAMES = st.sampled_from(AWKWARD)


def assert_written_as_json_would(solution):
    file = io.StringIO()
    write_json(solution, file)
    assert file.getvalue() == json.dumps(solution.to_dict()) + "\n"


@pytest.mark.filterwarnings("ignore")
@given(st.lists(st.tuples(NAMES, NAMES, st.integers(1, 3)), max_size=6))
def test_any_names_are_written_as_json_would(edges):
    assert_written_as_json_would(gbp2w.solve(edges))


@pytest.mark.parametrize("name", ["b", "x" * 100])
def test_a_start_with_an_unplaced_job_is_written_as_json_would(name):
    plan = gbp2w.solve([("a", name, 1)] * 3, start=[name, None, "a"])
    assert plan.to_dict()["previous_heads"] == [name, None, "a"]
    assert_written_as_json_would(plan)


def test_a_fail_is_written_as_json_would():
    assert_written_as_json_would(gbp2w.decide([("a", "b", 5)], 4))


def test_heads_in_several_blocks_are_written_as_json_would():
    assert_written_as_json_would(gbp2w.solve([(f"m{i % 9}", "hub", 1) for i in range(70_000)]))
