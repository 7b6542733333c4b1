"""Finds the columns that the options name. No rule overrules those."""

from gbp2w.errors import InputError, quoted
from gbp2w.model.vocabulary import Say, as_graph
from gbp2w.reading.layout.table import Current, Roles
from gbp2w.reading.messages import UNWEIGHTED, Option, Phrase, ReadError
from gbp2w.reading.options import ColumnNames, ReadOptions, names_in

COLUMNS, MACHINES, WEIGHT = Option("columns"), Option("machines"), Option("weight")


def stated_roles(header: list[str], width: int, options: ReadOptions) -> Roles:
    def positions(given: ColumnNames, option: Option) -> tuple[int, ...]:
        names = [given] if isinstance(given, str) and given in header else names_in(given)
        found = tuple(position_of(name, header, width) for name in names)
        if len(set(found)) < len(found) or (given is not None and not found):
            problem = "names one column twice" if found else "names no column"
            raise ReadError(Phrase("{} " + problem, option))
        return found

    if options.columns is not None and options.machines is not None:
        raise ReadError(Phrase("{} and {} both name the machines; give one", COLUMNS, MACHINES))
    if options.columns is not None and len(names_in(options.columns)) not in (2, 3):
        given = quoted(options.columns)
        raise ReadError(Phrase("{} takes two or three columns, not {}", COLUMNS, given))
    columns = positions(options.columns, COLUMNS)
    machines = columns[:2] or positions(options.machines, MACHINES)
    weight = columns[2] if len(columns) == 3 else None
    if weight is None and options.weight is not None:
        weight = position_of(str(options.weight), header, width)
    ids = positions(options.id, Option("id"))
    if both := set(machines) & {weight, *ids}:
        role, column = ("the size", weight) if weight in both else ("an id", min(both))
        name = header[column] if header else column + 1
        raise InputError(f"the column {quoted(name)} cannot hold both machines and {role}")
    current = _current(options.current, header, width)
    filters = tuple(position_of(name, header, width) for name, _, _ in options.conditions())
    filters += tuple(position_of(name, header, width) for name in names_in(options.spread))
    may_list = options.machines is not None
    return Roles(machines, weight, ids, current, may_list, bool(machines), filters=filters)


def which_weight(
    names: list[str], what: str, say: Say = as_graph
) -> tuple[str, Phrase, Phrase, Phrase]:
    """Ask which of these columns or attributes is the weight, with the options that answer it."""
    return (
        f"is the {what} {' or '.join(map(quoted, names[:4]))} the {say('weight')}?",
        Phrase("if so, give {}", Option("weight", str(names[0]))),
        Phrase("if it holds kinds of job, {}", Option("weight_map")),
        Phrase(say("if every weight is 1, {}"), UNWEIGHTED),
    )


def _current(given: object, header: list[str], width: int) -> Current | None:
    if given is None:
        return None
    name, equals, value = str(given).partition("=")
    if not equals or str(given) in header:
        return Current(position_of(str(given).strip(), header, width))
    return Current(position_of(name.strip(), header, width), value.strip())


def position_of(name: str, header: list[str], width: int) -> int:
    for names, sought in ((header, name), ([h.casefold() for h in header], name.casefold())):
        if names.count(sought) > 1:
            raise InputError(f"two columns are called {quoted(name)}; give its number from 1")
        if sought in names:
            return names.index(sought)
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= width:
        return int(name) - 1
    numbered = f"1 to {width}, as no row has all the headings that are named"
    there = quoted(",".join(header), 200) if header else numbered
    raise InputError(f"there is no column {quoted(name)}; the columns are {there}")
