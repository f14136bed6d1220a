"""Fit SIRM to cumulative cases and deaths."""
