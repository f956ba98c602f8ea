"""How far Bidladder, Gurobi and the paper's plain loop get up the ladder within one deadline.

python benchmarks/depth.py [FOLDER] [--deadline 10] [--plot depth.png]

If FOLDER has an expected.csv (file, level, revenue), every level reported is checked against it.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path

from generators import write_ladders
from measure import PeakMemory, repeats_for

HERE = Path(__file__).parent


@dataclass
class Climb:
    revenues: dict[int, Decimal]
    seconds: float
    finished: bool
    megabytes: float
    methods: str = ""

    @property
    def level(self) -> int:
        return max(self.revenues)


def run_product(file: Path, deadline: str, solver: str) -> Climb:
    flags = ["--deadline", deadline, "--solver", solver, "--json"]
    command = [sys.executable, "-m", "bidladder.cli", "clear", file, *flags]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    with PeakMemory(process.pid) as memory:
        output, errors = process.communicate()
    if process.returncode:
        sys.exit(errors)
    result = json.loads(output)
    revenues = {level["level"]: Decimal(level["revenue"]) for level in result["levels"]}
    last_method = result["levels"][-1]["method"]
    return Climb(revenues, result["seconds"], result["complete"], memory.megabytes, last_method)


def median_run(file: Path, deadline: str, solver: str) -> Climb:
    runs = [run_product(file, deadline, solver)]
    runs += [run_product(file, deadline, solver) for _ in range(repeats_for(runs[0].seconds))]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def run_fair_gurobi(file: Path, deadline: float) -> Climb:
    command = [sys.executable, HERE / "fair_gurobi.py", file, str(deadline)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    with PeakMemory(process.pid) as memory:
        output = process.communicate()[0]
    if process.returncode:
        sys.exit(f"Gurobi failed on {file}")
    level, revenue, seconds, finished = output.split()[-4:]
    revenues = {int(level): Decimal(revenue)}
    return Climb(revenues, float(seconds), finished == "True", memory.megabytes)


def run_plain_loop(file: Path, deadline: float) -> Climb:
    command = [sys.executable, HERE / "plain_loop.py", file]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    assert process.stdout is not None
    revenues, seconds, timer = {0: Decimal(0)}, 0.0, threading.Timer(deadline, process.kill)
    with PeakMemory(process.pid) as memory:
        for words in map(str.split, process.stdout):
            if words == ["start"]:
                timer.start()
            elif words[:1] == ["level"]:
                revenues[int(words[1])], seconds = Decimal(words[2]), float(words[3])
    timer.cancel()
    if process.wait() > 0:
        sys.exit(f"the plain loop failed on {file}")
    finished = process.returncode == 0
    return Climb(revenues, seconds if finished else deadline, finished, memory.megabytes)


def expected_revenues(folder: Path) -> dict[tuple[str, int], Decimal]:
    if not (folder / "expected.csv").exists():
        return {}
    with (folder / "expected.csv").open() as stream:
        rows = csv.DictReader(stream)
        return {(row["file"], int(row["level"])): Decimal(row["revenue"]) for row in rows}


def plot(results: dict[str, dict[str, Climb]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes, names = figure.subplots(), list(next(iter(results.values())))
    width = 0.8 / len(names)
    for at, name in enumerate(names):
        places = [place + (at + 0.5) * width - 0.4 for place in range(len(results))]
        levels = [climbs[name].level for climbs in results.values()]
        axes.bar_label(axes.bar(places, levels, width, label=name), fontsize=7)
    axes.set_xticks(range(len(results)), list(results))
    axes.set_ylabel("Level proven by the deadline")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(names), frameon=False)
    figure.savefig(path, dpi=110)


def compare(folder: Path, deadline: float, only: list[str] | None) -> dict[str, dict[str, Climb]]:
    expected, results = expected_revenues(folder), {}
    print(f"{'file':12}{'run':24}{'level':>6}{'revenue':>14}{'seconds':>9}{'MB':>6}  top level by")
    for file in sorted(folder.glob("*.csv")):
        if file.name == "expected.csv" or (only and file.stem not in only):
            continue
        climbs = {"plain loop, HiGHS": run_plain_loop(file, deadline)}
        if find_spec("gurobipy"):
            climbs["Gurobi, told the level"] = run_fair_gurobi(file, deadline)
        climbs |= {f"--solver {s}": median_run(file, str(deadline), s) for s in ("highs", "auto")}
        results[file.stem] = climbs
        for name, climb in climbs.items():
            figures = (
                f"{climb.revenues[climb.level]:>14,}{climb.seconds:9.3f}{climb.megabytes:6.0f}"
            )
            print(f"{file.stem:12}{name:24}{climb.level:6}{figures}  {climb.methods}", flush=True)
            for level, revenue in climb.revenues.items():
                # Level 0 of a loop that proved nothing is a placeholder.
                if level and expected.get((file.name, level), revenue) != revenue:
                    sys.exit(f"{name} gives a wrong revenue at level {level} of {file.name}")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--deadline", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="for generated tables")
    parser.add_argument("--only", nargs="+", help="names of files, without .csv")
    parser.add_argument("--plot", type=Path, default=Path("depth.png"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.folder is None:
            write_ladders(Path(scratch), options.seed)
        results = compare(options.folder or Path(scratch), options.deadline, options.only)
    plot(results, options.plot)


if __name__ == "__main__":
    main()
