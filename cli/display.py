"""Results and progress on a terminal. Users' text is never read as markup."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from ..engine.clearing import OnLevel
from ..rules import Level, Result
from ..rules.money import total

T = TypeVar("T")


def plain_console(stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 160
    return console


def plain_table(*headers: str, numbers: tuple[str, ...]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for header in headers:
        numeric = header in numbers
        table.add_column(
            header, justify="right" if numeric else "left", no_wrap=numeric, overflow="fold"
        )
    return table


def progress_bar() -> Progress:
    console = plain_console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    return Progress(*columns, console=console, transient=True, disable=not console.is_terminal)


@contextmanager
def ladder_progress(level_count: int) -> Generator[OnLevel]:
    with progress_bar() as progress:
        bar = progress.add_task("Starting the solver", total=level_count + 1)

        def on_level(level: Level) -> None:
            text = f"Level {level.level} of {level_count}, revenue {level.revenue:,f}"
            progress.update(bar, completed=level.level + 1, description=text)

        yield on_level


def tracked(results: Iterable[T], count: int, description: str) -> Iterator[T]:
    with progress_bar() as progress:
        yield from progress.track(results, count, description=description)


def print_result(result: Result, every_level: bool, payment: str) -> None:
    console = plain_console()
    winners = plain_table("Winner", "Items", "Bid", "Priority", numbers=("Bid", "Priority"))
    for bid in result.winners:
        winners.add_row(
            bid.bidder, "+".join(bid.items), f"{bid.amount:,f}", str(bid.priority or "")
        )
    console.print(winners if result.winners else "Nobody wins anything.")
    if payment != "pay-as-bid" and result.winners:
        payments = plain_table("Winner", f"Pays ({payment})", numbers=(f"Pays ({payment})",))
        for bidder, amount in result.payments.items():
            payments.add_row(bidder, f"{amount:,f}")
        payments.add_row("In all", f"{total(result.payments.values()):,f}", style="bold")
        console.print("", payments)
    if every_level:
        levels = plain_table("Level", "Revenue", "Proven by", numbers=("Level", "Revenue"))
        for level in result.levels:
            levels.add_row(str(level.level), f"{level.revenue:,f}", level.method)
        console.print("", levels)
    if payment == "pay-as-bid":
        console.print(f"\nRevenue  {result.revenue:,f}")
    else:
        console.print(f"\nBids     the winning bids add up to {result.revenue:,f}")
    console.print(
        f"Ladder   level {result.level_reached} of {result.level_count} proven "
        f"in {result.seconds:.2f} s; the winners need level {result.level_needed}"
    )
    if not result.proven:
        console.print(
            f"UNPROVEN The best allocation found over all bids, outside the paper's rule. "
            f"None earns more than {result.bound:,f}: a gap of {result.gap:.2%}."
        )
    if result.unsold:
        console.print(f"Unsold   {', '.join(result.unsold)}")
