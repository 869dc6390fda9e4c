"""Has the marts built anew, for those that all pages share."""

from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.execute("update ledger.state set value = '' where name = 'marts'")
