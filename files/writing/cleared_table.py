"""A table that has been cleared, and each file that can be made of it."""

from dataclasses import dataclass
from functools import cached_property

from ...rules import Result
from ...rules.disclosure import table_view
from ...rules.views import RoundView
from ..records.format import TableReceived, table_record
from .exports import Export, to_csv, to_xlsx
from .report import report_html
from .round_tables import round_tables


@dataclass(frozen=True)
class ClearedTable:
    title: str
    received: TableReceived
    result: Result

    @cached_property
    def view(self) -> RoundView:
        return table_view(self.received.bids, self.result, self.received.terms.exclusive)

    def record(self) -> str:
        return table_record(self.received, self.result)

    def report(self) -> str:
        received = self.received
        return report_html(self.title, self.view, received.items or (), received.terms.payment)

    def csv(self) -> bytes:
        return to_csv(round_tables([self.view])[0])

    def xlsx(self) -> bytes:
        tables: list[Export] = round_tables([self.view])
        return to_xlsx([tables[0], *(table for table in tables[1:] if table.rows)])
