"""The public types, in the user's own names and units, and the JSON document of a solution."""
