"""Lays a given assignment on the jobs of an instance, for `verify` and for a start.

    file or object -load-> Assignment -match-> Matching -> `solution.py` or `start.py`

The two differ only in what they do about rows and jobs that are left unmatched.
"""
