"""Rows and columns: CSV, edge lists and spreadsheets."""
