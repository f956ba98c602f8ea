"""Auctions that are archived or due to open by themselves, and the devices of a seat."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for flag in ("archived", "scheduled"):
        op.add_column(
            "auction", sa.Column(flag, sa.Boolean, nullable=False, server_default=sa.false())
        )
    op.add_column("token", sa.Column("device", sa.Integer, nullable=False, server_default="1"))
    op.create_table(
        "device",
        sa.Column("auction_id", sa.String, sa.ForeignKey("auction.id"), primary_key=True),
        sa.Column("bidder", sa.String, primary_key=True),
        sa.Column("generation", sa.Integer, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
    )
