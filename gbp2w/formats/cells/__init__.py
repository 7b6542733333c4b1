"""What one cell means: a heading, a name, a weight, a unit."""
