"""The public types, and the JSON document of a solution."""
