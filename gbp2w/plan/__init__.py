"""From where the jobs are today: few moves, a bound on them, and even loads."""
