"""A throwaway PostgreSQL on loopback, for benchmarks and tests."""

import glob
import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path


class Postgres:
    def __init__(self) -> None:
        found = shutil.which("initdb") or max(
            glob.glob("/usr/lib/postgresql/*/bin/initdb"), default=None
        )
        if found is None:
            raise RuntimeError("install PostgreSQL, or put its initdb on PATH")
        self._tools = Path(found).resolve().parent
        self._folder = Path(tempfile.mkdtemp(prefix="bidladder-postgres-"))
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self._folder, self._user)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self._port = probe.getsockname()[1]
        self._run(
            "initdb",
            "-D",
            "data",
            "-U",
            "bidladder",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "-N",
        )

    def _run(self, tool: str, *arguments: str) -> None:
        command = [self._tools / tool, *arguments]
        subprocess.run(command, cwd=self._folder, user=self._user, check=True, capture_output=True)

    def start(self) -> None:
        options = f"-p {self._port} -h 127.0.0.1 -k {self._folder}"
        self._run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options)

    def crash(self) -> None:
        self._run("pg_ctl", "stop", "-D", "data", "-m", "immediate")

    def new_database(self) -> str:
        name = f"auctions_{secrets.token_hex(4)}"
        self._run("createdb", "-h", "127.0.0.1", "-p", str(self._port), "-U", "bidladder", name)
        return f"postgresql://bidladder@127.0.0.1:{self._port}/{name}"

    def __enter__(self) -> "Postgres":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.crash()
        shutil.rmtree(self._folder)
