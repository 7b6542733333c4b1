import io
import zipfile

import openpyxl
import pytest

import gbp2w
from tests.reading.reads import rows_without_warning

GRAPH, SAMPLE = "u,v,weight\na,b,5\n", "u,v,weight\nx,y,1\n"


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_STORED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize("name", ["citations.csv", "citation.csv", "license_use.tsv", "meta.csv"])
@pytest.mark.parametrize("archive", ["citations.zip", "data.zip"])
def test_data_named_like_a_document_is_not_passed_over(file, name, archive):
    with pytest.raises(gbp2w.InputError, match=f"could be '{name}' or 'sample.csv'"):
        gbp2w.read(file(zipped({name: GRAPH, "sample.csv": SAMPLE}), archive))


@pytest.mark.parametrize("name", ["citations.csv", "citations.txt", "edges.txt"])
def test_documents_are_passed_over(file, name):
    documents = [
        "README.txt",
        "LICENSE-MIT",
        "licenses.txt",
        "CITATION.cff",
        "meta.json",
        "notes.md",
    ]
    path = file(zipped({name: GRAPH, **dict.fromkeys(documents, "words")}), "data.zip")
    assert rows_without_warning(path) == [("a", "b", 5)]


def test_a_workbook_in_a_zip_that_is_not_compressed(file):
    book = openpyxl.Workbook()
    book.active.append(["u", "v", "weight"])
    book.active.append(["a", "b", 5])
    book.save(saved := io.BytesIO())
    path = file(zipped({"jobs.xlsx": saved.getvalue()}), "jobs.zip")
    assert rows_without_warning(path) == [("a", "b", 5)]
    assert rows_without_warning(file(saved.getvalue(), "nameless")) == [("a", "b", 5)]
