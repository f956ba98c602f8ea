"""The `bidladder` command."""
