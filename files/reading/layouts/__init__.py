"""From grids to tables with one row for each bid or entry."""
