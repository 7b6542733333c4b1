"""Joins the solver and the checker. Every answer and every verdict ends in `check_claims`."""
