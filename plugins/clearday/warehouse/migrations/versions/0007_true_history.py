"""What makes an item's history true, and lets a person overrule a record."""

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.execute(_ITEMS)
    op.execute(_RECIPES)


_ITEMS = """
    alter table ledger.items add listed_until date;
    alter table ledger.item_events add listed_until date;
"""

_RECIPES = "alter table ledger.loads add read_with text"
