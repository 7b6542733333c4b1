"""Instances in, solutions out. `reading` and `writing` choose among the formats."""
