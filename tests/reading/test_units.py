from fractions import Fraction

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import gbp2w
from tests.reading.reads import weights


def table(*cells):
    return "u,v,weight\n" + "".join(f'a,b,"{cell}"\n' for cell in cells)


@pytest.mark.parametrize(
    ("cells", "right", "unit"),
    [
        (["2gb", "1gb", "0b"], [2, 1, 0], "GB"),
        (["500MB", "1GB"], [Fraction(1, 2), 1], "GB"),
        (["512MiB", "1GiB"], [Fraction(1, 2), 1], "GiB"),
        (["1Ei", "512Pi"], [1, Fraction(1, 2)], "Ei"),
        (["500m", "2000m"], [500, 2000], "m"),
        (["30m", "2h"], [1800, 7200], "s"),
        (["P1W", "PT0,5H", "P1DT1.5S"], [604_800, 1800, Fraction(172_803, 2)], "s"),
        (["2-12", "2-12:30", "1:00:00", "1-00:00:01"], [216_000, 217_800, 3600, 86_401], "s"),
    ],
)
def test_units_beyond_doubt(file, cells, right, unit):
    instance = gbp2w.read(file(table(*cells)))
    assert (weights(instance), instance.unit, instance.origin.warnings) == (right, unit, ())


def test_lower_case_sizes_of_two_kinds_are_doubted(file):
    instance = gbp2w.read(file(table("1010mb", "1gb")))
    assert weights(instance) == [Fraction(101, 100), 1]
    (warning,) = instance.origin.warnings
    assert "'1010mb' is read in powers of 1000" in warning
    assert "write MB for the one or MiB" in warning


def test_cores_among_millicores_are_refused(file):
    with pytest.raises(gbp2w.InputError, match=r"line 3: '2' has no unit.*2 cores as 2000m"):
        gbp2w.read(file(table("500m", "2")))


@pytest.mark.parametrize(("load", "right", "warnings"), [("2", 2, 1), ("2000m", 2000, 0)])
def test_a_bare_load_beside_millicores_is_doubted(file, load, right, warnings):
    instance = gbp2w.read(file(table("500m")), loads=file(f"a,{load}\nb,0\n", "loads.csv"))
    assert instance.loads["a"] == right
    assert ["millicores" in warning for warning in instance.origin.warnings] == [True] * warnings


@pytest.mark.parametrize("others", [[], ["3-4"], ["5"], ["5 min"], ["1:00:00", "5 min"]])
def test_days_and_hours_need_clocks_around_them(file, others):
    with pytest.raises(gbp2w.InputError, match=r"line 2: .*'2-12' is not a number.*2-12:00:00"):
        gbp2w.read(file(table("2-12", *others)))


def test_an_answer_with_days_and_hours_is_verified(cli, file, tmp_path):
    path, answer = str(file(table("2-12", "2-12:30", "1:00:00"))), str(tmp_path / "x.csv")
    assert cli("solve", path, "-o", answer).status == 0
    assert cli("verify", path, answer, "--max-load", "219600").status == 0


def test_loads_may_have_a_row_of_units(file):
    instance = gbp2w.read(file(table("2 GB")), loads=file("host,load\n,MB\na,500\n", "loads.csv"))
    assert (instance.loads, instance.origin.warnings) == ({"a": Fraction(1, 2)}, ())


@pytest.mark.parametrize("top", ["[%s]", '{"nodes": [], "links": [%s]}'])
@pytest.mark.parametrize(
    "number", ["1.500", "1.500e0", "1.0000000000000000000001", "123456789012345678901.500"]
)
def test_the_decimal_mark_is_for_json_text_and_not_its_numbers(file, top, number):
    edges = ", ".join(
        f'{{"source": "a", "target": "b", "weight": {w}}}' for w in ('"1.500"', number)
    )
    instance = gbp2w.read(file(top % edges, "g.json"), decimal=",")
    assert weights(instance) == [1500, Fraction(number)]


@pytest.mark.parametrize(
    ("cell", "right", "warnings"), [("1.500", 1500, 0), (1.125, Fraction(9, 8), 1)]
)
def test_the_decimal_mark_is_for_parquet_text_and_not_its_numbers(tmp_path, cell, right, warnings):
    pq.write_table(pa.table({"u": ["a"], "v": ["b"], "weight": [cell]}), tmp_path / "g.parquet")
    instance = gbp2w.read(tmp_path / "g.parquet", decimal=",")
    assert (weights(instance), len(instance.origin.warnings)) == ([right], warnings)


def test_a_point_against_the_stated_decimal_comma_is_told(file):
    instance = gbp2w.read(file("u;v;weight\na;b;1.5\nb;c;2,5\n"), decimal=",")
    assert weights(instance) == [Fraction(3, 2), Fraction(5, 2)]
    assert instance.origin.warnings == ('1.5 keeps its decimal point, despite decimal=","',)
