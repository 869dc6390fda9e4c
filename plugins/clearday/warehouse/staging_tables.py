"""The staging table of a layout."""

from typing import Any

import sqlalchemy as sa

from clearday.layouts import Layout
from clearday.layouts.kinds import ColumnType

_SQL_TYPES: dict[ColumnType, sa.types.TypeEngine[Any]] = {
    "text": sa.Text(),
    "integer": sa.Integer(),
    "bigint": sa.BigInteger(),
    "numeric": sa.Numeric(),
    "date": sa.Date(),
    "time": sa.Time(),
    "timestamp": sa.DateTime(),
    "boolean": sa.Boolean(),
    "text[]": sa.ARRAY(sa.Text()),
}


def staging_table(layout: Layout) -> sa.Table:
    return sa.Table(
        layout.table_name,
        sa.MetaData(schema="staging"),
        sa.Column("load_id", sa.Integer, comment="The load that staged it."),
        sa.Column(
            "is_rejected",
            sa.Boolean,
            nullable=False,
            server_default=sa.false(),
            comment="An edit rejected it, so it reaches no business mart.",
        ),
        *(sa.Column(c.name, _SQL_TYPES[c.type], comment=c.description) for c in layout.columns),
        sa.PrimaryKeyConstraint("load_id", "record_number"),
        comment=layout.title,
    )
