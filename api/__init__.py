"""The server. Its public surface is HTTP and websockets (docs/api.md), not these modules."""
