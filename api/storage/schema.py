"""The database's tables. A change here needs a migration in alembic/versions."""

from sqlalchemy import Text
from sqlmodel import Field, SQLModel


class AuctionRow(SQLModel, table=True):
    """One auction. All but `archived` repeats the log, so lists and start-up need no replay."""

    __tablename__ = "auction"  # pyright: ignore[reportAssignmentType]

    id: str = Field(primary_key=True)
    name: str
    format: str
    status: str = Field(index=True)
    round: int
    created_at: str
    archived: bool = False
    # A draft that opens by itself.
    scheduled: bool = False


class EventRow(SQLModel, table=True):
    """The append-only log. The key keeps two writers from both adding the same next event."""

    __tablename__ = "event"  # pyright: ignore[reportAssignmentType]

    auction_id: str = Field(primary_key=True, foreign_key="auction.id")
    number: int = Field(primary_key=True)
    data: str = Field(sa_type=Text)
    hash: str


class TokenRow(SQLModel, table=True):
    """The hash of a token or invitation. Rows never change: the log says which are revoked."""

    __tablename__ = "token"  # pyright: ignore[reportAssignmentType]

    hash: str = Field(primary_key=True)
    auction_id: str = Field(foreign_key="auction.id")
    kind: str
    bidder: str | None = None
    generation: int = 0
    device: int = 1


class DeviceRow(SQLModel, table=True):
    """A device's name. It is often a person's, so it stays out of the log (S11)."""

    __tablename__ = "device"  # pyright: ignore[reportAssignmentType]

    auction_id: str = Field(primary_key=True, foreign_key="auction.id")
    bidder: str = Field(primary_key=True)
    generation: int = Field(primary_key=True)
    number: int = Field(primary_key=True)
    name: str


class ProxyRow(SQLModel, table=True):
    """One bidder's secret limits, as JSON (M14)."""

    __tablename__ = "proxy"  # pyright: ignore[reportAssignmentType]

    auction_id: str = Field(primary_key=True, foreign_key="auction.id")
    bidder: str = Field(primary_key=True)
    data: str = Field(sa_type=Text)


class JoinCodeRow(SQLModel, table=True):
    """A code is shown on a projector and grants only a free seat, so it is stored as it is."""

    __tablename__ = "join_code"  # pyright: ignore[reportAssignmentType]

    code: str = Field(primary_key=True)
    # Either "auction" or "class", and its id.
    kind: str
    target: str = Field(index=True)


class ClassRow(SQLModel, table=True):
    __tablename__ = "classroom"  # pyright: ignore[reportAssignmentType]

    id: str = Field(primary_key=True)
    name: str
    plan: str = Field(sa_type=Text)
    created_at: str


class StudentRow(SQLModel, table=True):
    """The number decides the group and the seat, so the key gives each seat to one student."""

    __tablename__ = "student"  # pyright: ignore[reportAssignmentType]

    class_id: str = Field(primary_key=True, foreign_key="classroom.id")
    number: int = Field(primary_key=True)
    name: str
    hash: str = Field(index=True, unique=True)


class TrialRow(SQLModel, table=True):
    """One group's auction. It holds the values themselves, which must outlive any generator."""

    __tablename__ = "trial"  # pyright: ignore[reportAssignmentType]

    auction_id: str = Field(primary_key=True, foreign_key="auction.id")
    class_id: str = Field(foreign_key="classroom.id", index=True)
    game: int
    group_number: int
    draw: int
    treatment: str
    economy: str = Field(sa_type=Text)


class PresenceRow(SQLModel, table=True):
    """The bidders connected to one of several servers, as JSON by auction. It soon lapses."""

    __tablename__ = "presence"  # pyright: ignore[reportAssignmentType]

    server: str = Field(primary_key=True)
    bidders: str = Field(sa_type=Text)
    seen_at: float
