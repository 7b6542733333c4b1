"""`gbp2w.read`."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import IO, Any

from gbp2w.model.instance import Instance
from gbp2w.reading.messages import AS_KEYWORDS
from gbp2w.reading.options import ColumnNames, Conditions, Loads, MachineNames, ReadOptions
from gbp2w.reading.stages import read_file


def read(
    path: str | PathLike[str] | IO[Any],
    *,
    format: str | None = None,
    loads: Loads | str | PathLike[str] = None,
    weight_map: Mapping[Any, Any] | str | None = None,
    columns: Sequence[str | int] | str | None = None,
    weight: str | None = None,
    load: str | None = None,
    name: str | None = None,
    unweighted: bool = False,
    merge_directions: bool = False,
    header: bool | None = None,
    comments: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    id: ColumnNames = None,
    machines: ColumnNames = None,
    split: str | None = None,
    current: str | None = None,
    exclude: MachineNames = None,
    where: Conditions = None,
    ticks: bool = False,
    transpose: bool = False,
    records: str | None = None,
) -> Instance:
    """Read an instance from a file.

    What an option does not say is told from the file, and what is ambiguous is refused.

    Parameters
    ----------
    path : str, path or file object
        The file, or "-" for standard input. It may be compressed, or an archive with one graph.
    format : str, optional
        Overrules the detected format: "csv", "tsv", "edgelist", "adjacency", "xlsx", "parquet",
        "labelled", "mtx", "metis", "dimacs", "pajek", "graphml", "gexf", "gml" or "json".
    loads : mapping, str or path, optional
        Dedicated loads to add: a mapping from vertex to load, or a file that holds one.
    weight_map : mapping or str, optional
        Turns kinds into weights, such as ``{"small": 2, "large": 5}`` or ``"small=2,large=5"``.
    columns : sequence or str, optional
        A table's two ends and its weight, by name or by number from 1. With two, weights are 1.
    weight : str, optional
        The column or edge attribute that holds the weights.
    load : str, optional
        The node attribute, or the column of the file `loads`, that holds the dedicated loads, if
        not "load".
    name : str, optional
        The node attribute that names the vertices, in place of their ids.
    unweighted : bool, default False
        Whether to give every edge weight 1.
    merge_directions : bool, default False
        Whether the rows (a, b) and (b, a) of the same weight are one edge.
    header : bool, optional
        Whether a table's first row names its columns.
    comments : bool, optional
        Whether lines that start with # or % are comments.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The text encoding, such as "cp1250".
    sheet : str, optional
        The sheet of a workbook.
    id : str or sequence, optional
        The columns that name a job. Rows with the same id are its copies.
    machines : str or sequence, optional
        The columns that hold a job's machines. A cell may hold a list.
    split : str, optional
        What stands between the machines in a cell: a mark such as ";", or "space", or "none".
    current : str, optional
        The column with each job's machine today; or "COLUMN=VALUE", for the copy whose row has
        that value. The instance is then its own start.
    exclude : name or sequence of names, optional
        Machines that take no job, and whose loads do not count.
    where : str or sequence of str, optional
        Read only the rows that meet each "COLUMN=VALUE" or "COLUMN!=VALUE".
    ticks : bool, default False
        Whether the headings are the machines, and each cell says yes or no.
    transpose : bool, default False
        Whether the table's jobs run across, and not down.
    records : str, optional
        The path to the records in nested data, such as "topics.partitions", or "." for the top.

    Returns
    -------
    Instance
        With the file's rows in their order, and its numbers exact. Any doubt about the reading is
        among the `warnings` of its solutions.

    Raises
    ------
    InputError
        If the file cannot be read, or can be read in two ways. The message names the place.

    Examples
    --------
    >>> import gbp2w
    >>> instance = gbp2w.read("examples/tight.csv")
    >>> len(instance.vertices), len(instance)
    (3, 4)
    """
    return read_file(path, ReadOptions.among(locals()), AS_KEYWORDS)
