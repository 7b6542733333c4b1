"""Turns a file into an `Instance`. Every input becomes columns once, and then takes one path.

    File -open-> Blob -decode-> Content -split-> Grid -locate-> Layout -shape-> JobTable
         -build-> Instance -review-> Notes

A graph's reader goes from `Content` to `JobTable` at once. Python's objects join in `objects.py`.
docs/architecture.md says which file a new rule belongs in.
"""
