"""Websocket messages, and their way to each viewer."""
