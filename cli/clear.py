"""`bidladder clear`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import engine
from ..engine.clearing import DEFAULT_SOLVER
from ..engine.pool import shared_pool
from ..engine.sealed import AtDeadline
from .options import parse_deadline


def clear(
    bids: Annotated[Path, Argument(help="A bid table: bidder, items, amount, priority, group.")],
    items: Annotated[
        Path | None, Option(metavar="FILE", help="An item table, for reserves and unsold items.")
    ] = None,
    deadline: Annotated[
        str, Option(metavar="SECONDS", help="How long to climb the ladder, or 'none'.")
    ] = "10",
    seed: Annotated[int, Option(metavar="N", help="Decides the lottery among ties.")] = 0,
    max_level: Annotated[
        int | None, Option(min=0, metavar="K", help="Ignore bids of a priority above K.")
    ] = None,
    every_level: Annotated[
        bool, Option("--every-level", help="Prove the revenue of each level, skipping none.")
    ] = False,
    exclusive: Annotated[
        bool, Option("--exclusive", help="Let each bidder win at most one bid.")
    ] = False,
    solver: Annotated[
        str,
        Option(metavar="NAME", help="auto, or one method alone: highs or another CVXPY solver."),
    ] = DEFAULT_SOLVER,
    at_deadline: Annotated[
        AtDeadline,
        Option(help="best-found gives up the paper's rule for the best allocation seen."),
    ] = "last-proven",
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Clear a sealed-bid auction from a table of bids."""
    seconds = parse_deadline(deadline)
    # The worker warms up while the files are read.
    shared_pool().start()
    from ..files import read_bids, read_items, result_json
    from .display import ladder_progress, print_result

    stock = None if items is None else read_items(items)
    offers = read_bids(bids, stock)
    with ladder_progress(max((bid.level for bid in offers), default=0)) as on_level:
        result = engine.clear(
            offers,
            stock,
            deadline=seconds,
            seed=seed,
            max_level=max_level,
            every_level=every_level,
            exclusive=exclusive,
            solver=solver,
            at_deadline=at_deadline,
            on_level=on_level,
        )
    if as_json:
        print(result_json(result))
    else:
        print_result(result, every_level)
    if not result.proven:
        print(
            "warning: this result is not proven, and is outside the paper's rule", file=sys.stderr
        )
    elif not result.complete and result.level_reached != max_level:
        print(
            f"warning: the deadline came at level {result.level_reached} of {result.level_count}, "
            "so bids of a higher priority were not counted; a longer --deadline counts more",
            file=sys.stderr,
        )
