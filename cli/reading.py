"""The arguments and options for reading a sale's files, which `clear` and `check` share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..files.reading.options import (
    Case,
    CountOrSkip,
    DecimalMark,
    Formulas,
    LayoutName,
    PackagePrice,
    PercentMeaning,
    options_from_flags,
)
from ..files.reading.sale import SaleFiles
from ..files.reading.source import files_in


@dataclass(frozen=True)
class Sale:
    bids: list[Path]
    items: Path | None
    items_sheet: str | None
    flags: dict[str, Any]

    def bid_files(self) -> list[Path]:
        """A folder may also hold the item table."""
        return [Path(each) for each in files_in(self.bids, filter(None, [self.items]))]

    def open(self, bid_files: list[Path]) -> SaleFiles:
        return SaleFiles(bid_files, self.items, options_from_flags(**self.flags), self.items_sheet)


def _sale(
    bids: Annotated[
        list[Path], Argument(help="Tables of bids, or a folder of them.", show_default=False)
    ],
    items: Annotated[
        Path | None, Option(metavar="FILE", help="An item table, for reserves and unsold items.")
    ] = None,
    items_sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the items.")
    ] = None,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the bids, or '*' for all.")
    ] = None,
    layout: Annotated[
        LayoutName | None, Option(help="For a table with no column of bidders or of lots.")
    ] = None,
    column: Annotated[
        list[str] | None, Option(metavar="ROLE=HEADER", help="Such as amount=Offer.")
    ] = None,
    ignore: Annotated[
        list[str] | None, Option(metavar="HEADER", help="A column to leave out.")
    ] = None,
    skip: Annotated[
        list[str] | None,
        Option(metavar="PLACE", help="Rows to leave out: 7, Ash:7, a sheet, or Status=late."),
    ] = None,
    keep: Annotated[
        list[str] | None, Option(metavar="PLACE", help="Rows to count although they look doubtful.")
    ] = None,
    hidden: Annotated[CountOrSkip | None, Option(help="Hidden rows, columns and sheets.")] = None,
    struck: Annotated[CountOrSkip | None, Option(help="Struck-out rows.")] = None,
    formulas: Annotated[
        Formulas | None, Option(help="Work out formulas that were never calculated.")
    ] = None,
    lots: Annotated[
        list[str] | None, Option(metavar="TEXT=LOTS", help="Such as 'The farm=1+2+3'.")
    ] = None,
    separator: Annotated[
        str | None, Option(metavar="CHAR", help="What joins items; or space, letters or none.")
    ] = None,
    case: Annotated[Case | None, Option(help="Whether names that nearly agree are one.")] = None,
    package_price: Annotated[
        PackagePrice | None, Option(help="For rows that share a bid number or an amount.")
    ] = None,
    percent: Annotated[
        PercentMeaning | None, Option(help="A percentage off or on the singles, or an amount.")
    ] = None,
    rate: Annotated[
        list[str] | None, Option(metavar="CURRENCY=RATE", help="Such as JPY=0.006.")
    ] = None,
    decimal: Annotated[DecimalMark | None, Option(help="The file's decimal mark.")] = None,
    round_to: Annotated[
        int | None, Option(metavar="N", help="Round amounts to N decimals.")
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as cp1250.")] = None,
) -> None:
    """Only its signature is used."""


def reads_a_sale(command: Callable[..., None]) -> Callable[..., None]:
    """Put the options above in the place of the command's first parameter, a `Sale`."""
    bids, items, *shared = inspect.signature(_sale).parameters.values()
    _, *own = inspect.signature(command).parameters.values()

    @wraps(command)
    def run(bids: list[Path], items: Path | None, items_sheet: str | None, **given: Any) -> None:
        flags = {each.name: given.pop(each.name) for each in shared[1:]}
        command(Sale(bids, items, items_sheet, flags), **given)

    parameters = [bids, items, *own, *shared]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run
