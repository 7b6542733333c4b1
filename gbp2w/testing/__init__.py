"""Test your own GB2W(T) against its contract. This needs the extra `testing`.

>>> from hypothesis import given
>>> import gbp2w
>>> from gbp2w.testing import check_decision, decisions
>>> @given(decisions("5.1"))
... def test_mine(case):
...     rows, target = case
...     check_decision(rows, target, gbp2w.decide(rows, target).heads)
>>> test_mine()

Rows are (u, v, weight), and a loop is dedicated load. The names in `__all__` are the interface.
"""

try:
    from gbp2w.testing.oracle import check_decision, optimum
    from gbp2w.testing.strategies import decisions
except ModuleNotFoundError as error:
    raise ImportError(
        f"gbp2w.testing needs {error.name}: run pip install '.[testing]' in gbp2w's folder, or "
        "pip install hypothesis mip"
    ) from error

__all__ = ["check_decision", "decisions", "optimum"]
