"""Running `bidladder`."""

import contextlib
import io
import subprocess
from unittest.mock import patch

import pytest

from bidladder.cli.main import main
from support.server import COMMAND


def run(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True)


def run_here(*arguments):
    """Like `run`, but in this process, whose solver is already warm."""
    argv, out, err = ["bidladder", *map(str, arguments)], io.StringIO(), io.StringIO()
    with (
        patch("sys.argv", argv),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ending,
    ):
        main()
    return subprocess.CompletedProcess(argv, ending.value.code, out.getvalue(), err.getvalue())


def table_arguments(folder, bids, **tables):
    """Writes each text to a file, and names the bids first and each other table after its flag."""

    def saved(name, text):
        path = folder / f"{name}.{'json' if text[0] in '[{' else 'csv'}"
        path.write_text(text + "\n")
        return path

    flagged = (part for name, text in tables.items() for part in (f"--{name}", saved(name, text)))
    return [saved("bids", bids), *flagged]
