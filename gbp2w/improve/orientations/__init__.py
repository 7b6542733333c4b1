"""The methods that lower the makespan. A file that ends in `_loops` has the inner loops of one."""
