"""`bidladder clear`."""

import json
import sys
import warnings
from pathlib import Path
from typing import Annotated

from typer import Option

from .. import engine
from ..engine.clearing import DEFAULT_SOLVER
from ..engine.pool import shared_pool
from ..engine.sealed import AtDeadline
from ..files.reading.findings import listed
from ..files.reading.preview import preview_of_bids
from ..files.writing.results import result_json
from ..rules import InputError, Result
from ..rules.errors import InputWarning
from ..rules.rationing import rationed, rationing_notes
from ..rules.setup import Payment
from .options import parse_deadline
from .outputs import check_outputs, write_output
from .reading import Sale, reads_a_sale


@reads_a_sale
def clear(
    sale: Sale,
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
        str, Option(metavar="NAME", help="auto, or one method alone, such as highs.")
    ] = DEFAULT_SOLVER,
    at_deadline: Annotated[
        AtDeadline,
        Option(help="best-found gives up the paper's rule for the best allocation seen."),
    ] = "last-proven",
    payment: Annotated[Payment, Option(help="What winners pay.")] = "pay-as-bid",
    payment_deadline: Annotated[
        str, Option(metavar="SECONDS", help="How long vcg or core may take, or 'none'.")
    ] = "600",
    record: Annotated[
        Path | None, Option(metavar="FILE", help="Write a record that `verify` can check.")
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write the result as a web page.")
    ] = None,
    export: Annotated[
        Path | None, Option(metavar="FILE", help="Write the result as .csv or .xlsx.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Clear a sealed-bid auction from a table of bids."""
    seconds, payment_seconds = parse_deadline(deadline), parse_deadline(payment_deadline)
    bid_files = sale.bid_files()
    check_outputs([record, report, export], [*bid_files, sale.items])
    if export and export.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{export}: --export writes a .csv or an .xlsx file")
    if record and at_deadline == "best-found":
        raise InputError("--record needs a proven result, which best-found does not promise")
    # The worker warms up while the files are read.
    shared_pool().start()
    from .display import ladder_progress, print_result

    files = sale.open(bid_files)
    try:
        offers, stock = files.read()
        # A program that asks for JSON may take anything on standard error for a warning.
        if not as_json:
            print(preview_of_bids(files.findings, offers).summary, file=sys.stderr)
    finally:
        for note in files.warnings():
            print(f"warning: {note}", file=sys.stderr)

    for note in rationing_notes(offers):
        print(f"warning: {note}", file=sys.stderr)
    with (
        warnings.catch_warnings(action="ignore", category=InputWarning),
        ladder_progress(max((bid.level for bid in rationed(offers)), default=0)) as on_level,
    ):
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
            payment=payment,
            payment_deadline=payment_seconds,
            on_level=on_level,
        )
    if as_json:
        print(result_json(result))
    else:
        print_result(result, every_level, payment)
    _warn_if_cut_short(result, max_level)
    if record or report or export:
        from ..files.records.format import TableTerms
        from ..files.writing.cleared_table import ClearedTable

        terms = TableTerms(seconds, seed, max_level, exclusive, solver, payment)
        table = ClearedTable(
            listed((path.resolve().name if path.is_dir() else path.name for path in sale.bids), 3),
            terms,
            stock,
            offers,
            result,
        )
        as_xlsx = export and export.suffix.lower() == ".xlsx"
        if record:
            write_output(record, text := table.record())
            print(f"The record's hash is {json.loads(text)['hash']}", file=sys.stderr)
        writers = (
            (report, table.report),
            (export, table.xlsx if as_xlsx else table.csv),
        )
        for path, content in writers:
            if path:
                write_output(path, content())


def _warn_if_cut_short(result: Result, max_level: int | None) -> None:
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
