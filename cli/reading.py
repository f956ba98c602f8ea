"""The arguments and options for reading the files of a sale or tender, for `clear` and `check`."""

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
from ..files.reading.sale import Listing, SaleFiles
from ..files.reading.source import files_in

# These options come before the command's own in its help.
_LISTED_FIRST = 5


@dataclass(frozen=True)
class Sale:
    bids: list[Path]
    buys: bool
    # The tables beside the bids, each with its sheet if one is named.
    items: Listing | None
    bidders: Listing | None
    limits: Listing | None
    flags: dict[str, Any]

    @property
    def listings(self) -> list[Path]:
        return [Path(each.path) for each in (self.items, self.bidders, self.limits) if each]

    def bid_files(self) -> list[Path]:
        """A folder may also hold the other tables."""
        return [Path(each) for each in files_in(self.bids, self.listings)]

    def open(self, bid_files: list[Path]) -> SaleFiles:
        options = options_from_flags(**self.flags, direction="buy" if self.buys else "sell")
        return SaleFiles(bid_files, options, self.items, self.bidders, self.limits)


def _sale(
    bids: Annotated[
        list[Path], Argument(help="Tables of bids, or a folder of them.", show_default=False)
    ],
    items: Annotated[
        Path | None,
        Option(metavar="FILE", help="An item table: reserves or ceilings, and quantities."),
    ] = None,
    buy: Annotated[bool, Option("--buy", help="A purchase: the least total cost wins.")] = False,
    limits: Annotated[
        Path | None, Option(metavar="FILE", help="A table of limits on what bidders may win.")
    ] = None,
    bidders: Annotated[
        Path | None, Option(metavar="FILE", help="A table of bidders' preferences and credits.")
    ] = None,
    items_sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the items.")
    ] = None,
    limits_sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the limits.")
    ] = None,
    bidders_sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the bidders.")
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
    shared = list(inspect.signature(_sale).parameters.values())
    _, *own = inspect.signature(command).parameters.values()

    @wraps(command)
    def run(**given: Any) -> None:
        flags = {each.name: given.pop(each.name) for each in shared}
        listings = []
        for name in ("items", "bidders", "limits"):
            path, sheet = flags.pop(name), flags.pop(f"{name}_sheet")
            listings.append(path and Listing(path, sheet))
        items, bidders, limits = listings
        command(Sale(flags.pop("bids"), flags.pop("buy"), items, bidders, limits, flags), **given)

    parameters = [*shared[:_LISTED_FIRST], *own, *shared[_LISTED_FIRST:]]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run
