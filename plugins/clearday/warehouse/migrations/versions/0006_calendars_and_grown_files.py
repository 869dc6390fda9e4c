"""Each service's own calendar, and what dates a file or shows that it has grown.

The next build fills these from the staged rows, so it dates and compares the stored files too.
"""

from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.execute(_TABLES)
    op.execute(_READ_AGAIN)


_TABLES = """
    alter table ledger.calendar  -- the services for which a day is the opposite
        add settlement_exceptions text[] not null default '{}',
        add trading_exceptions text[] not null default '{}';

    alter table ledger.loads
        add due_dates date[],  -- of a 1019's new obligations
        add obligation_ids text[],  -- a few of them
        add covers text[];  -- a book's services and participants; null for all

    create table ledger.first_records (load_id integer primary key, digest bigint);

    create table ledger.beginnings (
        load_id integer,
        longer_load_id integer,
        is_beginning boolean not null,
        primary key (load_id, longer_load_id)
    );

    delete from ledger.state where name in ('calendar', 'reference data');
    update ledger.state set value = '' where name = 'marts';
"""

# Books were staged without their status, a refused file kept nothing of its header, and a record
# whose bytes had shifted, or whose answer was garbled, could be accepted.
_READ_AGAIN = """
    with queued as (
        insert into ledger.loads (file_id)
        select file_id
        from (
            select distinct on (file_id) * from ledger.loads order by file_id, load_id desc
        ) as last
        where format = 'book-trades' and state in ('staged', 'validated', 'published', 'duplicate')
            or format <> 'book-trades' and state = 'refused' and created_at is null
            or state in ('validated', 'published') and load_id in (
                select load_id from ledger.findings
                where found = '(hidden: its bytes may have shifted)'
                    or outcome = 'warn' and rule in ('CBRS-137', 'CBOUT-014', 'UTC-003', 'UTC-015')
            )
        order by file_id
        returning load_id, state
    )

    insert into ledger.transitions (load_id, state) select * from queued
"""
