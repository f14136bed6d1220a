"""Figures of real diseases and places, with their sources."""
