"""How much leaves the totals with a file: the larger of its money and its items'.

It reads the staged records, so it holds for any format. None is an amount that is not known.
"""

from collections.abc import Collection, Iterable
from decimal import Decimal

from psycopg import sql

from clearday.layouts import Catalogue, Edition, Format, Layout
from clearday.ledger import files
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import LIVE, Area
from clearday.warehouse.marts import are_built

_NO_MONEY = {"quantity", "par", "price", "rate", "spread", "percent", "factor", "fraction"}
"""Words in the names of numbers. Any other number with decimals is taken for money."""


def total(amounts: Iterable[Decimal | None]) -> Decimal | None:
    each = list(amounts)
    return None if None in each else sum(filter(None, each), Decimal(0))


def of_files(
    connection: Connection, catalogue: Catalogue, file_ids: Collection[int]
) -> Decimal | None:
    ids = list(file_ids)
    if scalar(connection, "select true from ledger.waiting_files where file_id = any(%s)", [ids]):
        return None
    if not are_built(connection):
        return None
    found = files.get(connection, ids)
    money = total(_money(connection, catalogue, file) for file in found)
    counting = [file for file in found if file.status == "loaded"]
    values = {
        "files": ids,
        "formats": [file.format for file in counting],
        "services": [catalogue.service_of(file.format) for file in counting],
        "days": [file.business_date for file in counting],
    }
    return _larger(money, scalar(connection, _ITEMS_OF_FILES, values))


def of_replacing(
    connection: Connection, format_: Format, file: files.LedgerFile, load_id: int | None
) -> Decimal | None:
    """Of the records of a file that another load lacks, or has otherwise."""
    query = sql.SQL(_OF_THOSE_LOST).format(
        own=_records(format_, "own"), other=_records(format_, "other")
    )
    values = {"file": file.file_id, "own": file.load_id, "other": load_id}
    return _larger(*connection.execute(query, values).fetchall()[0])


def of_records(
    connection: Connection,
    areas: Iterable[Area],
    edition: Edition,
    file: files.LedgerFile,
    service: str | None,
    numbers: Collection[int],
) -> Decimal | None:
    """The most in any of the areas. One that states no money, as a cancel, may yet move any."""
    values = {"file": file.file_id, "load": file.load_id, "numbers": list(numbers)}
    select = sql.SQL(
        "select case when (undecodable && {}::text[]) is not true then nullif({}, 0) end, "
        "array(select value from jsonb_each_text(to_jsonb(staged))) from {} as staged "
        "where load_id = %(load)s and record_number = any(%(numbers)s::int[])"
    )
    amount: Decimal | None = Decimal(0)
    texts: set[str | None] = set()
    for area in areas:
        query = sql.SQL(" union all ").join(
            select.format(list(_numbers(layout)), _money_of(layout), area.table(layout))
            for layout in edition.staged_layouts
        )
        records = connection.execute(query, values).fetchall()
        amount = _larger(amount, total(money for money, _ in records))
        texts.update(*(own for _, own in records))
    named = {"service": service, "texts": list(filter(None, texts))}
    return _larger(amount, scalar(connection, _ITEMS_OF_RECORDS, values | named))


def _larger(money: Decimal | None, of_items: Decimal | None) -> Decimal | None:
    return None if money is None or of_items is None else max(money, of_items)


def _money(connection: Connection, catalogue: Catalogue, file: files.LedgerFile) -> Decimal | None:
    if file.status not in ("loaded", "superseded"):
        return Decimal(0)
    if not (format_ := catalogue.formats.get(str(file.format))):
        return None
    query = sql.SQL("select coalesce(sum(money), 0) from ({}) as records")
    return Decimal(
        scalar(connection, query.format(_records(format_, "own")), {"own": file.load_id})
    )


def _records(format_: Format, load: str) -> sql.Composed:
    select = sql.SQL(
        "select record_number, {} as money, row(is_rejected, {})::text as terms "
        "from {} where load_id = {}"
    )
    return sql.SQL(" union all ").join(
        select.format(_money_of(layout), _terms(layout), LIVE.table(layout), sql.Placeholder(load))
        for layout in format_.staged_layouts
    )


def _terms(layout: Layout) -> sql.Composed:
    """Without its place in the file, or its spelling."""
    own = (one.name for one in layout.columns if one not in layout.traits.columns)
    return sql.SQL(", ").join([sql.Literal(layout.name), *map(sql.Identifier, own)])


def _numbers(layout: Layout) -> dict[str, str]:
    return {one.name: one.type for one in layout.columns if one.type in ("numeric", "bigint")}


def _money_of(layout: Layout) -> sql.Composed:
    """A record's largest amount, whichever way it goes; failing that, its quantity at its price."""
    numbers = _numbers(layout)
    amounts = [
        sql.SQL("abs({})").format(sql.Identifier(name))
        for name, kind in numbers.items()
        if kind == "numeric" and _NO_MONEY.isdisjoint(name.split("_"))
    ]
    worked_out = "abs(quantity * price)" if {"quantity", "price"} <= numbers.keys() else "null"
    return sql.SQL("coalesce(nullif(greatest({}), 0), {}, 0)").format(
        sql.SQL(", ").join([sql.SQL("0"), *amounts]), sql.SQL(worked_out)
    )


_ITEMS = """
    select case when count(*) = count(amount_at_stake) then coalesce(sum(amount_at_stake), 0) end
    from ledger.items
    where state <> 'closed' and {}
"""

# A comparison finds what a file lacks, so a small file may hold up large items of another.
_ITEMS_OF_FILES = _ITEMS.format("""(
    file_id = any(%(files)s) or exists (
        select from unnest(%(formats)s::text[], %(services)s::text[], %(days)s::date[])
            as files (format, service, day)
        inner join intermediate.item_kinds as kinds on files.format = any(kinds.rests_on)
        where kinds.kind = items.kind and files.day = items.opened_on
            and (files.service = items.service) is not false
    )
)""")

# A small record may answer a large trade of another file, or be made to.
_ITEMS_OF_RECORDS = _ITEMS.format("""(
    file_id = %(file)s and record_number = any(%(numbers)s::int[])
    or reference = any(%(texts)s::text[]) and (service = %(service)s::text) is not false
)""")

_ITEMS_OF_THOSE_LOST = _ITEMS.format(
    "file_id = %(file)s and (record_number in (select record_number from lost)) is not false"
)

_OF_THOSE_LOST = f"""
    with own as (select *, row_number() over (partition by terms) from ({{own}}) as records),

    other as (select terms, row_number() over (partition by terms) from ({{other}}) as records),

    lost as (
        select record_number, money from own
        left join other using (terms, row_number)
        where other.terms is null
    )

    select (select coalesce(sum(money), 0) from lost), ({_ITEMS_OF_THOSE_LOST})
"""
