"""The arithmetic of M5, on numbers alone, so that a worker can do it."""
