"""A table that has been cleared, and each file that can be made of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...rules import Bid, Item, Result
from ...rules.disclosure import table_view
from ...rules.rationing import rationed
from ...rules.views import RoundView
from ..records.format import TableReceived, TableTerms, table_record
from .exports import Export, to_csv, to_xlsx
from .report import report_html
from .round_tables import round_tables


@dataclass(frozen=True)
class ClearedTable:
    title: str
    terms: TableTerms
    items: Sequence[Item] | None
    bids: Sequence[Bid]
    result: Result

    @cached_property
    def view(self) -> RoundView:
        return table_view(rationed(self.bids), self.result, self.terms.exclusive)

    def record(self) -> str:
        return table_record(
            TableReceived(self.terms, self.items, self.bids, one_free_bid=True), self.result
        )

    def report(self) -> str:
        return report_html(self.title, self.view, self.items or (), self.terms.payment)

    def csv(self) -> bytes:
        return to_csv(round_tables([self.view])[0])

    def xlsx(self) -> bytes:
        tables: list[Export] = round_tables([self.view])
        return to_xlsx([tables[0], *(table for table in tables[1:] if table.rows)])
