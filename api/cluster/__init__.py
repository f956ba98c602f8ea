"""Several servers and workers on one PostgreSQL database. These need the extra `postgres`."""
