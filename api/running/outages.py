"""Whether a round ran out while, through our fault, bids could not be taken."""

from datetime import UTC, datetime, timedelta

# A close that nobody carried out for this long was missed.
_LATE_CLOSE = timedelta(seconds=5)
# A request that waited this long did not race the close: it was held up.
_LONG_WAIT = timedelta(seconds=1)


class Outages:
    def __init__(self) -> None:
        # Since when bids could be taken here without a break; None while the database fails.
        self.up_since: datetime | None = datetime.min.replace(tzinfo=UTC)
        # By auction, the closing time past which a timely request was held up.
        self._overrun: dict[str, datetime] = {}

    def note_wait(
        self, auction_id: str, due: datetime | None, arrived: datetime, now: datetime
    ) -> None:
        if due and arrived < due <= now and now - arrived > _LONG_WAIT:
            self._overrun[auction_id] = due

    def missed(self, auction_id: str, due: datetime | None, now: datetime) -> bool:
        return due is not None and (
            due == self._overrun.get(auction_id)
            or due < max(self.up_since or now, now - _LATE_CLOSE)
        )
