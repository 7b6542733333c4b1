import io
import json
import zipfile
from datetime import datetime
from fractions import Fraction

import openpyxl
import pytest

import gbp2w
from tests.reading.reads import rows_without_warning, weights

HEADER = ["job", "host1", "host2", "size", "spare"]
MB, GB = '0" MB"', '0.0" GB"'


def workbook(*sizes, formats=(), column="D"):
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    for at, size in enumerate(sizes):
        book.active.append([f"j{at}", "a", "b", size, 7])
    for row, number_format in enumerate(formats, 2):
        book.active[f"{column}{row}"].number_format = number_format
    return book


@pytest.fixture
def saved(tmp_path):
    def save(book, changes=None, more=None, name="jobs.xlsx"):
        """Save it, with replacements in its XML, and more parts."""
        book.save(packed := io.BytesIO())
        with zipfile.ZipFile(packed) as source, zipfile.ZipFile(tmp_path / name, "w") as copy:
            for part in source.namelist():
                text = source.read(part).decode()
                for old, new in (changes or {}).items():
                    text = text.replace(old, new)
                copy.writestr(part, text)
            for part, text in (more or {}).items():
                copy.writestr(part, text)
        return tmp_path / name

    return save


@pytest.mark.parametrize("megabytes", [MB, r"#,##0\ \M\B", 'General" MB"', '0 "MB";[Red]-0 "MB"'])
@pytest.mark.parametrize("decimal", [None, ","])
def test_a_plain_unit_in_a_number_format_is_read(saved, megabytes, decimal):
    path = saved(workbook(500, 1.125, 0, "3 GB", formats=[megabytes, GB]))
    instance = gbp2w.read(path, decimal=decimal)
    assert weights(instance) == [Fraction(1, 2), Fraction(9, 8), 0, 3]
    assert (instance.unit, instance.origin.warnings) == ("GB", ())


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_an_answer_with_shown_units_is_verified(cli, saved, tmp_path, suffix):
    path, answer = str(saved(workbook(500, 1.125, formats=[MB, GB]))), f"{tmp_path}/x.{suffix}"
    assert cli("solve", path, "-o", answer).status == 0
    assert cli("verify", path, answer, "--max-load", "1.125").status == 0


def test_loads_have_their_shown_units(saved):
    loads = openpyxl.Workbook()
    loads.active.append(["host", "load"])
    loads.active.append(["a", 500])
    loads.active["B2"].number_format = MB
    instance = gbp2w.read(saved(workbook("2 GB")), loads=saved(loads, name="loads.xlsx"))
    assert instance.loads == {"a": Fraction(1, 2)}


@pytest.mark.parametrize(
    "formats",
    [
        ['0.0,," MB"'] * 2,
        ['[<1000]0" MB";0.0," GB"'] * 2,
        [MB, "General"],
        ['0" cores"', '0" threads"'],
    ],
)
def test_any_other_unit_in_a_number_format_is_doubted(saved, formats):
    instance = gbp2w.read(saved(workbook(500, 2, formats=formats)))
    assert (weights(instance), instance.unit) == ([500, 2], None)
    (warning,) = instance.origin.warnings
    assert "row 2: 500 is read without the unit" in warning


@pytest.mark.parametrize(
    ("column", "formats"),
    [("E", [MB, '0,," GB"']), ("D", ['"$"#,##0', "0.00"]), ("D", ['0" cores"'] * 2)],
)
def test_formats_that_cannot_matter_are_not_mentioned(saved, column, formats):
    path = saved(workbook(500, 2, formats=formats, column=column))
    assert rows_without_warning(path) == [("a", "b", 500), ("a", "b", 2)]


@pytest.mark.parametrize("true", ["1", "true"])
def test_hidden_rows_are_read_with_a_warning(saved, true):
    book = workbook(1, 2, 3)
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[9].hidden = True
    instance = gbp2w.read(saved(book, {'hidden="1"': f'hidden="{true}"'}))
    assert weights(instance) == [1, 2, 3]
    (warning,) = instance.origin.warnings
    assert "hidden or filtered out are read too: 1 row, starting with row 3" in warning


@pytest.mark.parametrize("true", ["1", "true"])
def test_an_uncalculated_formula_is_refused(saved, true):
    changes = {"<v />": "<v>0</v>", "<v></v>": "<v>0</v>", 'OnLoad="1"': f'OnLoad="{true}"'}
    with pytest.raises(gbp2w.InputError, match=r"cell D3: '=2\+3' has no saved value"):
        gbp2w.read(saved(workbook(1, "=2+3"), changes))


def test_escapes_are_decoded_once(saved):
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    changes = {
        "<t>a</t>": "<t>a_x000D_</t>",
        't="inlineStr"><is><t>b</t></is>': 't="s"><v>0</v>',
        "</Types>": f'<Override PartName="/xl/strings.xml" ContentType="{kind}"/></Types>',
    }
    strings = (
        '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        "<si><t>b_x005F_x0041_</t></si></sst>"
    )
    path = saved(workbook(1), changes, {"xl/strings.xml": strings})
    assert rows_without_warning(path) == [("a", "b_x0041_", 1)]


@pytest.mark.parametrize("name", ["a\rb", "a_x000D_", "_x005F_x0041_", "a_x0041\rb", "_xD800_"])
def test_a_written_name_reads_back(cli, file, tmp_path, name):
    path = file(json.dumps({"edges": [{"source": name, "target": "z"}]}), "g.json")
    assert cli("solve", str(path), "-o", str(tmp_path / "x.xlsx")).status == 0
    assert gbp2w.read(tmp_path / "x.xlsx").vertices == [name, "z"]


@pytest.mark.parametrize("number_format", ["h:mm", "hh:mm:ss", "[h]:mm:ss", "mm:ss"])
@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_a_clock_may_pass_24_hours(saved, number_format, epoch):
    book = workbook(1.5 / 24, 1, 26 / 24, formats=[number_format] * 3)
    book.epoch = epoch
    assert weights(gbp2w.read(saved(book))) == [5400, 86_400, 93_600]


def test_a_date_shown_as_a_clock_is_no_duration(saved):
    with pytest.raises(gbp2w.InputError, match="row 2: the size 2024-05-01 12:00:00 is a date"):
        gbp2w.read(saved(workbook(datetime(2024, 5, 1, 12), formats=["h:mm"])))


def test_strict_open_xml_is_read(saved):
    changes = {
        f"schemas.openxmlformats.org/{part}/2006/": f"purl.oclc.org/ooxml/{part}/"
        for part in ("spreadsheetml", "officeDocument")
    }
    changes["<workbook "] = '<workbook conformance="strict" '
    assert rows_without_warning(saved(workbook(5), changes)) == [("a", "b", 5)]


def test_the_sheet_with_the_stated_columns_is_chosen(saved):
    book = workbook(5)
    sheet = book.create_sheet("shards")
    sheet.append(["Shard", "Peers", "size"])
    sheet.append(["s1", "x;y", 3])
    assert rows_without_warning(saved(book), id="shard", machines="Peers") == [("x", "y", 3)]


def test_loads_that_only_show_a_unit_go_with_bare_weights(saved):
    loads = openpyxl.Workbook()
    loads.active.append(["host", "load"])
    loads.active.append(["a", 500])
    loads.active["B2"].number_format = MB
    instance = gbp2w.read(saved(workbook(2)), loads=saved(loads, name="loads.xlsx"))
    assert instance.loads == {"a": 500}
    assert "shown in MB, so the jobs count as MB too" in instance.origin.warnings[0]
