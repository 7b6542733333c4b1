"""What goes beyond the paper: local search, stronger bounds, an exact solver. Start at `auto`."""
