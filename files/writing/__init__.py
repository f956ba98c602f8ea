"""Writing results as reports, tables and JSON."""
