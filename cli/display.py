"""Tables and progress on a terminal. Users' text is never read as markup."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from ..engine.clearing import OnLevel
from ..rules import Level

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
            text = f"Level {level.level} of {level_count}, {level.side.total} {level.total:,f}"
            progress.update(bar, completed=level.level + 1, description=text)

        yield on_level


def tracked(results: Iterable[T], count: int, description: str) -> Iterator[T]:
    with progress_bar() as progress:
        yield from progress.track(results, count, description=description)
