"""Opens the files that go with an instance, such as loads or a solution: a table, or JSON."""

from gbp2w.formats.files.detection import binary_format
from gbp2w.formats.files.source import File, decode, read_bytes
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.delimited import split_text
from gbp2w.formats.tables.table import Table


def table_or_json(file: File, options: ReadOptions, notes: Notes) -> Table | str:
    """The table, or the JSON's text."""
    data, name = read_bytes(file, notes)
    found = binary_format(data, name)
    if found == "xlsx":
        from gbp2w.formats.tables.xlsx import sheet_table

        return sheet_table(data, options, notes)
    if found == "parquet":
        from gbp2w.formats.tables.parquet import parquet_table

        return parquet_table(data, notes)
    text = decode(data, options.encoding, notes)
    return text if text.lstrip().startswith(("{", "[")) else split_text(text, options, notes)[0]
