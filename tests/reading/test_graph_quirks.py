import pytest

import gbp2w
from tests.reading.reads import rows_without_warning


def test_a_pajek_label_may_hold_quotes_or_end_in_a_backslash(file):
    path = file('*Vertices 2\n1 "db \\"x\\""\n2 "C:\\"\n*Edges\n1 2 5\n', "g.net")
    assert rows_without_warning(path) == [('db "x"', "C:\\", 5)]


@pytest.mark.parametrize("edges", ["*Arcs\n1: 1 2\n2: 2 3 1\n", "*Edgeslist\n1: 1 2\n1: 2 3\n"])
def test_a_pajek_edge_may_start_with_its_relation(file, edges):
    path = file(f"*Vertices 3\n{edges}", "g.net")
    assert list(gbp2w.read(path).rows()) == [("1", "2", 1), ("2", "3", 1)]


@pytest.mark.parametrize("start", ["p ocr 2 2 2\n", "p ocr 2 2 2 1\n1\n3\n2\n4\n"])
def test_pace_ocr_with_and_without_an_order(file, start):
    path = file(f"{start}1 3\n2 4\n", "g.gr")
    assert rows_without_warning(path) == [("1", "3", 1), ("2", "4", 1)]


def test_metis_flags_may_be_padded(file):
    instance = gbp2w.read(file("3 2 0011\n4 2 5\n6 1 5 3 7\n8 2 7\n", "g.graph"))
    assert list(instance.rows()) == [("1", "2", 5), ("2", "3", 7)]
    assert instance.loads == {"1": 4, "2": 6, "3": 8}


@pytest.mark.parametrize("fence", ["```", "```csv"])
def test_a_code_fence_is_skipped(file, fence):
    assert rows_without_warning(file(f"{fence}\nu,v,weight\na,b,5\n```\n")) == [("a", "b", 5)]
