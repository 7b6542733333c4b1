"""The search that goes beyond the guarantee, towards a proved optimum. Start at `schedule`.

A *method* is a module with a function `improve(search)`. It looks for a lower makespan
(`orientations/`), a higher bound (`bounds/`) or both (`complete/`), and offers what it finds to
`search.best`. Nothing that a method offers is trusted: the answer is checked at the end.
"""
