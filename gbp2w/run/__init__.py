"""Joins the solver to the checker. Every answer and every verdict ends in `check_claims`."""
