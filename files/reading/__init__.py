"""Reading users' tables: formats, then layouts, then cells."""
