"""The routes. They carry commands in and views out, and decide no rule."""
