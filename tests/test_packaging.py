"""Installing outside the checkout, from a wheel and from a git URL."""

import json
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from support.server import Client, LiveAuction, Server

FOLDERS = {"alembic": "migrations"} | {
    name: name for name in ("api", "cli", "engine", "files", "lab", "rules")
}
UV = [sys.executable, "-m", "uv", "--quiet"]

pytestmark = pytest.mark.xdist_group("packaging")


def run(*command, cwd):
    done = subprocess.run([*map(str, command)], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(root, tmp_path_factory):
    """A repository of the working tree's files, without anything built."""
    folder = tmp_path_factory.mktemp("clone")
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=root).splitlines():
        if (root / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, folder / name)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-m.", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*UV, "build", "--python", sys.executable, "--out-dir", folder, cwd=clone)
    return next(folder.glob("*.whl"))


def test_wheel_holds_every_module_of_the_tree(root, wheel):
    expected = {
        f"bidladder/{package}/{file.relative_to(root / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for file in (root / folder).rglob("*.py")
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if name.endswith(".py")} == expected


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    run(*UV, "venv", "--python", sys.executable, cwd=folder)
    return folder / ".venv"


def install(target, root, environment):
    """Returns the files that it put there."""
    flags = ["--constraint", root / "constraints.txt", "--reinstall-package", "bidladder"]
    run(*UV, "pip", "install", "--python", environment, *flags, target, cwd=environment)
    (package,) = environment.glob("lib/*/site-packages/bidladder")
    return {file: file.read_bytes() for file in package.rglob("*") if file.is_file()}


async def test_git_url_installs_what_the_wheel_does_and_that_clears_and_serves(
    root, clone, wheel, environment, tmp_path
):
    from_wheel = install(wheel, root, environment)
    assert install(f"git+{clone.as_uri()}", root, environment) == from_wheel
    command = environment / "bin" / "bidladder"
    output = run(command, "clear", root / "examples" / "figure2.csv", "--json", cwd=tmp_path)
    assert json.loads(output)["payments"] == {"North": "3"}
    with Server(tmp_path, command=[command]) as server:
        visitor = Client(server, None)
        await visitor.get("/docs")
        page = (await visitor.call("GET", "/")).text
        script = re.search(r'src="(/assets/[^"]+\.js)"', page)[1]
        assert "Review and submit" in (await visitor.get(script)).text
        auction = await LiveAuction.create(server, format="sealed")
        await auction.auctioneer.post("/start")
        await auction.bidders[0].bid(1, ("AB", 3, 1))
        await auction.auctioneer.post("/close-round", round=1)
        assert (await auction.observer.wait_for(status="closed"))["revenue"] == "3.00"
