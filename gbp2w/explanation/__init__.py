"""A real run, told: `story` records it, `narration` words it, and `text` and `page` show it."""
