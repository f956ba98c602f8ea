"""Exact searches, compiled with numba, that assist the integer program. See docs/solver.md."""
