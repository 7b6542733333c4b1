"""Turns a file or an object into an `Instance`. `stages.py` has the order of the work.

    file -open-> bytes -decode-> Content -split-> Grid -locate-> Table -shape-> JobTable
         -build-> Instance -review-> warnings

Each folder is one stage: `files` opens and decodes, `grid` splits, `layout` gives each column its
role, `shapes` gathers each job's cells, `values` reads single cells, and `review` raises doubts. A
format that is made for `graphs` goes from `Content` to `JobTable` at once. Python's objects join in
`objects.py`.
"""
