"""The names of a seat's devices. They are kept beside the log, as the log becomes the record."""

from sqlmodel import select

from .schema import DeviceRow
from .store import Transaction


def device_names(
    transaction: Transaction, auction_id: str, bidder: str, generation: int
) -> dict[int, str]:
    rows = select(DeviceRow).filter_by(auction_id=auction_id, bidder=bidder, generation=generation)
    return {row.number: row.name for row in transaction.session.exec(rows)}
