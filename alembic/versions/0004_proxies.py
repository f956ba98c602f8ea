"""The secret limits that bidders leave with their proxies."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "proxy",
        sa.Column("auction_id", sa.String, sa.ForeignKey("auction.id"), primary_key=True),
        sa.Column("bidder", sa.String, primary_key=True),
        sa.Column("data", sa.Text, nullable=False),
    )
