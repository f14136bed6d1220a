"""The best measures for each period of an outbreak."""
