"""Each service's own calendar."""

from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.execute("""
        alter table ledger.calendar  -- the services for which a day is the opposite
            add settlement_exceptions text[] not null default '{}',
            add trading_exceptions text[] not null default '{}';

        delete from ledger.state where name in ('calendar', 'reference data');
        update ledger.state set value = '' where name = 'marts';
    """)
