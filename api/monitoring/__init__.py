"""Logs and metrics for whoever operates the server."""
