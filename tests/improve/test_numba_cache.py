"""Whatever happens to numba's cache, the compiled function gives its answer."""

import errno
import os
import runpy
import sys

import numba
import pytest
from numba.core import caching, codegen

from gbp2w.core.numba_cache import CompiledLoop


def compiled(function):
    return CompiledLoop(function).call


def is_cached(function):
    return CompiledLoop(function).is_cached(3)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Gives a function afresh, as a new process would see it. Its helper is in another file."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "outer.py").write_text("def outer(x):\n    return helper(x) + 1\n")

    def function(factor=2, wrap=lambda helper: helper):
        (tmp_path / "inner.py").write_text(f"def helper(x):\n    return {factor} * x\n")
        helper = wrap(runpy.run_path(tmp_path / "inner.py")["helper"])
        namespace = {"__name__": __name__, "helper": helper}
        source = tmp_path / "outer.py"
        exec(compile(source.read_text(), str(source), "exec"), namespace)
        return namespace["outer"]

    return function


DAMAGES = {
    "empty": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "zeros inside": lambda data: data[:100] + bytes(len(data[100:900])) + data[900:],
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_cache_is_replaced(load, tmp_path, suffix, damage):
    assert not is_cached(load())
    assert compiled(load())(3) == 7
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    assert not is_cached(load())
    assert compiled(load())(3) == 7
    assert is_cached(load())
    again = compiled(load())
    assert again(3) == 7
    assert again.stats.cache_hits


def test_a_cache_that_cannot_be_read_or_saved_is_done_without(load, tmp_path, monkeypatch):
    compiled(load())(3)
    [index] = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert compiled(load())(3) == 7
    index.rmdir()

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert compiled(load())(3) == 7
    assert not is_cached(load())


@pytest.mark.parametrize("wrap", [lambda helper: helper, compiled], ids=["plain", "compiled"])
def test_a_changed_helper_in_another_file_is_compiled_anew(load, wrap):
    assert compiled(load(2, wrap))(3) == 7
    assert compiled(load(5, wrap))(3) == 16


def test_code_for_other_types_or_another_processor_does_not_count_as_cached(load, monkeypatch):
    compiled(load())(3)
    assert is_cached(load())
    assert not CompiledLoop(load()).is_cached(3.5)
    monkeypatch.setattr(codegen.JITCPUCodegen, "magic_tuple", lambda _: ("other", "cpu", ""))
    assert not is_cached(load())


CHANGES = {
    "a class is gone": lambda patch: patch.delattr("numba.core.cpu.CPUTargetOptions"),
    "a method is renamed": lambda patch: patch.setattr(caching, "FunctionCache", object),
    "a method takes more": lambda patch: patch.setattr(
        caching.Cache, "_index_key", lambda self, sig, codegen, more=None: (sig,)
    ),
    "a class is built otherwise": lambda patch: patch.setattr(
        "gbp2w.core.numba_internals._ChecksummedFiles.__init__", lambda self: None
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_public_cache_serves_if_numbas_private_classes_change(load, monkeypatch, change):
    assert compiled(load())(3.5) == 8  # numba has now imported all that it needs itself
    monkeypatch.delitem(sys.modules, "gbp2w.core.numba_internals")
    monkeypatch.delattr("gbp2w.core.numba_internals")
    CHANGES[change](monkeypatch)
    function = load()
    first, second = CompiledLoop(function), CompiledLoop(function)
    assert first.folder is None
    assert first.call(3) == second.call(3) == 7
    assert (len(first.call.stats.cache_hits), len(second.call.stats.cache_hits)) == (0, 1)


def test_without_a_folder_for_any_cache_the_function_is_still_compiled(load, monkeypatch):
    monkeypatch.setattr(caching.CacheImpl, "_locator_classes", [])
    assert compiled(load())(3) == 7
    assert not is_cached(load())


def test_a_failed_save_never_leads_to_the_code_of_an_older_source(load, monkeypatch):
    assert compiled(load(factor=2))(3) == 7

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as disk:
        disk.setattr(caching.IndexDataCacheFile, "_save_data", full)
        assert compiled(load(factor=5))(3) == 16
    assert compiled(load(factor=5))(3) == 16
