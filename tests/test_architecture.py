"""A folder imports only from the folders before it."""

import ast

import pytest

LAYERS = ["rules", "engine", "files", "lab", "api", "cli"]
FREE_OF_IO = {
    *("collections", "dataclasses", "datetime", "decimal", "difflib", "fractions"),
    *("functools", "hashlib", "itertools", "json", "math", "re", "typing"),
}


def imports(root, folder):
    """Pairs of whether an import is of another folder, and its top-level name."""
    for file in (root / folder).rglob("*.py"):
        depth = len(file.relative_to(root).parts)
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                yield from ((False, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
                names = [node.module] if node.module else [alias.name for alias in node.names]
                yield from ((bool(node.level), name.split(".")[0]) for name in names)


@pytest.mark.parametrize("folder", LAYERS)
def test_dependencies_point_inward(root, folder):
    used = {name for ours, name in imports(root, folder) if ours}
    assert used <= set(LAYERS[: LAYERS.index(folder)])


def test_rules_use_no_framework_and_no_io(root):
    assert {name for _, name in imports(root, "rules")} <= FREE_OF_IO
