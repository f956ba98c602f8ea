"""The files of one sale, as the command is given them: bids, and perhaps an item table."""

from collections.abc import Sequence
from dataclasses import replace

from ...rules.bids import Bid, Item
from .bids import parse_bids
from .findings import Findings
from .layouts.headers import ITEMS
from .listings import parse_items
from .options import ReadOptions
from .source import PathLike, Source, open_together


class SaleFiles:
    def __init__(
        self,
        bid_files: Sequence[PathLike],
        item_file: PathLike | None,
        options: ReadOptions,
        items_sheet: str | None,
    ) -> None:
        # The two tables have no role in common, so each `--column` belongs to one of them.
        of_items = {r: h for r, h in options.columns.items() if item_file and r in ITEMS.columns}
        of_bids = {r: h for r, h in options.columns.items() if r not in of_items}
        self._bids = open_together(bid_files, replace(options, columns=of_bids))
        self.findings = self._bids[0].findings
        self.item_findings = Findings(matched=self.findings.matched)
        self._items = item_file and replace(
            Source.open(item_file, replace(options, sheet=items_sheet, columns=of_items)),
            findings=self.item_findings,
            beside_bids=True,
        )

    def read(self) -> tuple[list[Bid], list[Item] | None]:
        items = parse_items(self._items) if isinstance(self._items, Source) else None
        return parse_bids(self._bids, items), items

    def warnings(self) -> list[str]:
        return self.findings.warnings() + self.item_findings.warnings()
