import pytest


def slow(*values):
    """A case that runs only with --thorough."""
    return pytest.param(*values, marks=pytest.mark.slow)
