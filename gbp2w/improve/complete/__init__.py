"""The searches that end at the optimum if they have the time: our branching, and python-mip."""
