"""The database: its schema, the auctions' logs, and backups."""
