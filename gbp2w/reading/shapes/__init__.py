"""Turns the rows of a table, in any shape, into a `JobTable`."""
