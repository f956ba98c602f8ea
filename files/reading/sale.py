"""The files of one sale or tender as the command is given them: bids, and other tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...rules.table import Table
from .bids import check_places, parse_bids
from .findings import Findings
from .layouts.headers import BIDDERS, BIDS, ITEMS, LIMITS, Kind
from .limits import parse_limits
from .listings import parse_bidders, parse_items
from .options import ReadOptions
from .source import PathLike, Source, open_together


@dataclass(frozen=True)
class Listing:
    path: PathLike
    sheet: str | None


class SaleFiles:
    def __init__(
        self,
        bid_files: Sequence[PathLike],
        options: ReadOptions,
        items: Listing | None,
        bidders: Listing | None,
        limits: Listing | None,
    ) -> None:
        unclaimed, self.beside = dict(options.columns), Findings()

        def opened(listing: Listing | None, kind: Kind, name: str) -> Source | None:
            """Each `--column` belongs to the bids if they have its role, and else to the first
            table that has."""
            if listing is None:
                return None
            known = {*kind.columns, *kind.by_option} - BIDS.columns.keys()
            roles = [role for role in unclaimed if role in known]
            own = replace(
                options, sheet=listing.sheet, columns={r: unclaimed.pop(r) for r in roles}
            )
            source = Source.open(listing.path, own)
            return replace(source, findings=self.beside, sheet_option=f"{name}_sheet")

        self._items = opened(items, ITEMS, "items")
        self._bidders = opened(bidders, BIDDERS, "bidders")
        self._limits = opened(limits, LIMITS, "limits")
        self._bids = open_together(bid_files, replace(options, columns=unclaimed))
        self.findings = self._bids[0].findings
        self.findings.matched = self.beside.matched

    def read(self) -> Table:
        items = self._items and parse_items(self._items)
        later = [source for source in (self._bidders, self._limits) if source]
        bids = parse_bids(self._bids, items, checks_places=not later)
        names = dict.fromkeys(bid.bidder for bid in bids) if later else {}
        bidders = parse_bidders(self._bidders, names) if self._bidders else []
        table = Table(bids, items, bidders, direction=self._bids[0].options.direction)
        if self._limits:
            known = {*names, *(bidder.id for bidder in bidders)}
            table = replace(table, limits=parse_limits(self._limits, table.terms.items, known))
        if later:
            check_places(self._bids[0], is_one_of_several=True)
            self.findings.raise_problems()
        return table

    def warnings(self) -> list[str]:
        return self.findings.warnings() + self.beside.warnings()
