"""Doubts that show only in the table as a whole."""
