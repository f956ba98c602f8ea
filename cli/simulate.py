"""`bidladder simulate`."""

import json
from dataclasses import asdict
from statistics import fmean
from typing import Annotated, Literal

from typer import Option

from ..rules import InputError


def simulate(
    model: Annotated[
        Literal["grid", "gsvm", "lsvm", "small-grid", "lesson"], Option(help="The value model.")
    ] = "gsvm",
    format: Annotated[Literal["sealed", "rounds"], Option()] = "rounds",
    runs: Annotated[int, Option(min=1, metavar="N", help="How many auctions to play.")] = 1,
    seed: Annotated[int, Option(metavar="N", help="The first run's seed; the rest count up.")] = 0,
    preset: Annotated[
        Literal["default", "classroom"], Option(help="Classroom has larger increments.")
    ] = "default",
    packages: Annotated[bool, Option(help="Whether package bids are allowed.")] = True,
    max_priority: Annotated[
        int | None, Option(min=1, metavar="K", help="How many packages a bidder may rank.")
    ] = None,
    paper: Annotated[
        bool, Option("--paper", help="Rerun the paper's twelve sealed tests with robots' bids.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print the results as JSON.")] = False,
) -> None:
    """Play auctions among robots, with no server."""
    from ..lab import simulation
    from ..lab.models.economy import Model
    from ..lab.treatments import Treatment
    from .display import plain_console, plain_table, tracked

    if paper:
        from .paper import print_paper_experiment

        if runs != 1 or not packages or max_priority:
            raise InputError("--paper is a fixed design; it takes only --seed and --json")
        print_paper_experiment(seed, as_json)
        return
    treatment = Treatment(format, packages, max_priority, preset)
    coming = simulation.simulate(Model(model), treatment, range(seed, seed + runs))
    played = list(tracked(coming, runs, "Playing"))
    efficiency = fmean(run.efficiency for run in played)
    rounds = fmean(run.rounds for run in played)
    if as_json:
        summary = {"mean_efficiency": efficiency, "mean_rounds": rounds}
        print(json.dumps({"runs": list(map(asdict, played)), **summary}, default=str, indent=2))
        return
    headers = ("Seed", "Efficiency", "Rounds", "Revenue", "Value", "Best possible")
    table = plain_table(*headers, numbers=headers)
    for run in played:
        amounts = (f"{amount:,f}" for amount in (run.revenue, run.value, run.optimal_value))
        table.add_row(str(run.seed), f"{run.efficiency:.1%}", str(run.rounds), *amounts)
    plain_console().print(table, f"\nMean efficiency {efficiency:.2%}, in {rounds:.1f} rounds")
