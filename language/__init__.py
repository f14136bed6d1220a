"""Sentences for people: whole templates with named values, a gettext catalogue, and the formats of numbers."""
