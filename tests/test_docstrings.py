"""The public names are documented in numpydoc form, and their examples run."""

import doctest
import inspect
import re
from dataclasses import fields, is_dataclass

import pytest

import gbp2w
import proofs_checks
from tests.support.runs import ROOT

PUBLIC = {
    name: getattr(package, name) for package in (gbp2w, proofs_checks) for name in package.__all__
}
METHODS = {
    f"{name}.{method}": value
    for name, kind in PUBLIC.items()
    if inspect.isclass(kind) and kind.__module__.startswith("gbp2w")
    for method, value in vars(kind).items()
    if inspect.isfunction(value) and not method.startswith("_")
}
EVERYTHING = PUBLIC | METHODS


def entries(thing, section):
    """The names that a section of the docstring describes."""
    found = re.search(rf"^{section}\n-+\n(.*?)(\n\n|\Z)", inspect.getdoc(thing), re.M | re.S)
    lines = re.findall(r"^(\w[\w, ]*?)(?: : .*)?$", found[1], re.M) if found else []
    return {name for line in lines for name in line.split(", ")}


@pytest.mark.parametrize(
    "name", [n for n, thing in EVERYTHING.items() if inspect.isfunction(thing)]
)
def test_a_function_describes_each_parameter_and_its_result(name):
    function = EVERYTHING[name]
    signature = inspect.signature(function)
    assert entries(function, "Parameters") == set(signature.parameters) - {"self"}
    assert signature.return_annotation is None or "Returns\n-------" in inspect.getdoc(function)
    assert name in METHODS or entries(function, "Raises")


@pytest.mark.parametrize("name", ["Solution", "Verdict", "Claims"])
def test_a_type_describes_each_public_field(name):
    kind = PUBLIC[name]
    assert is_dataclass(kind)
    public = {field.name for field in fields(kind) if not field.name.startswith("_")}
    assert public <= entries(kind, "Attributes")


@pytest.mark.parametrize("name", EVERYTHING)
def test_the_example_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(EVERYTHING[name]), {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted
    assert not failed
