"""Classroom experiments: students in parallel groups, private values, and robots."""
