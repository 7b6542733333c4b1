"""Whatever happens to numba's cache, the compiled function gives its answer."""

import errno
import os
import runpy

import numba
import pytest

from gbp2w.core.numba_cache import compiled, is_cached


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
