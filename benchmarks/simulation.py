"""Time whole `bidladder simulate` commands of one auction each.

python benchmarks/simulation.py
"""

import subprocess
import sys
import time


def seconds_for(model: str, seed: int) -> float:
    command = [
        sys.executable,
        "-m",
        "bidladder.cli",
        "simulate",
        "--model",
        model,
        "--seed",
        str(seed),
    ]
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


if __name__ == "__main__":
    for model in ("gsvm", "lsvm", "grid"):
        times = sorted(seconds_for(model, seed) for seed in range(5))
        print(f"{model}: median {times[2]:.1f} s, slowest {times[-1]:.1f} s, over 5 seeds")
