"""A real run, told: `story` records it, `narration` words it, `text` and `page` show it."""
