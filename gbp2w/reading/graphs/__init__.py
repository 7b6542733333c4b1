"""Reads the formats that are made for graphs. Each module's `read` gives a `JobTable`."""
