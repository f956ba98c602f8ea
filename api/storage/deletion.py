"""Deleting an auction that never started (S9). Nothing else is ever taken out of a log."""

from sqlalchemy import delete
from sqlmodel import col

from ...rules.errors import WrongState
from .schema import AuctionRow, DeviceRow, EventRow, JoinCodeRow, ProxyRow, TokenRow
from .store import Transaction


def delete_auction(transaction: Transaction, auction_id: str) -> None:
    # The lock keeps other servers from starting it, or adding a row to it, in the meantime.
    row = transaction.session.get(AuctionRow, auction_id, with_for_update=True)
    if row is None:
        return
    if row.round:
        raise WrongState("S9", "an auction that has started stays on record; archive it instead")
    connection = transaction.session.connection()
    for table in (EventRow, TokenRow, ProxyRow, DeviceRow):
        connection.execute(delete(table).where(col(table.auction_id) == auction_id))
    connection.execute(delete(JoinCodeRow).where(col(JoinCodeRow.target) == auction_id))
    connection.execute(delete(AuctionRow).where(col(AuctionRow.id) == auction_id))
    transaction.notify({"auction": auction_id, "deleted": True})
