"""For `check`: warns of each record that a loaded file has sent, or that the clearing house has.

What the house rejected or lost must be sent again, and the marts say which records those are.
"""

from collections.abc import Iterator, Sequence

from psycopg import sql

from clearday.layouts import Format
from clearday.ledger.loads import Load
from clearday.ledger.repeats import WINDOW_DAYS
from clearday.quality.batch import among
from clearday.quality.edits.coverage import NotChecked
from clearday.warehouse import Connection, has_relation, marts
from clearday.warehouse.areas import LIVE, Area

RULE = "FILE-SENT"
_MESSAGE = "Expected a record that has not been sent before. Sent again, it may count twice."


def warn_of_records_sent_before(
    connection: Connection, area: Area, format_: Format, loads: Sequence[Load]
) -> list[NotChecked]:
    """Takes validated loads of one format. A snapshot is meant to be sent again whole."""
    if format_.sent_by != "firm" or format_.snapshot:
        return []
    if not connection.execute(_ANY_LOADED, [_ANSWERS.get(format_.name), format_.name]).rowcount:
        return []
    if format_.name in _BY_THE_MARTS and not marts.are_current(connection):
        return [NotChecked(RULE, "needs the marts, which the next run builds")]
    for record_type, query in _queries(connection, area, format_, loads):
        connection.execute(f"""
            insert into {area.findings.as_string()} (
                load_id, record_number, record_type, rule, outcome, message,
                fields, positions, found
            )
            select load_id, record_number, {sql.quote(record_type)}, '{RULE}', 'warn',
                '{_MESSAGE}', '{{}}', '{{}}',
                'as record ' || earlier_number || ' of ' || file_name || coalesce(', ' || fate, '')
            from ({query}) as again
        """)
    return []


def _queries(
    connection: Connection, area: Area, format_: Format, loads: Sequence[Load]
) -> Iterator[tuple[str, str]]:
    scope = among(load.load_id for load in loads)
    for layout in format_.details.values():
        table = area.table(layout).as_string()
        connection.execute(f"analyze {table}")
        checked = f"select * from {table} where {scope} and not is_rejected"
        if format_.name in _BY_THE_MARTS:
            if query := _BY_THE_MARTS[format_.name].get(layout.name):
                yield layout.name, query.format(checked=checked, area=area.staging)
        elif not layout.recurs and has_relation(connection, f"staging.{layout.table_name}"):
            since = sql.quote(min(load.business_date for load in loads if load.business_date))
            loaded = LIVE.table(layout).as_string()
            yield layout.name, _SAME_TEXT.format(checked=checked, loaded=loaded, since=since)


_ANSWERS = {"nscc-03701": "nscc-utc", "cbrs-asset": "cbrs-output"}
_ANY_LOADED = "select from ledger.files where format in (%s, %s) and status = 'loaded' limit 1"

_SAME_TEXT = f"""
    select distinct on (checked.load_id, checked.record_number)
        checked.load_id, checked.record_number, earlier.record_number as earlier_number, file_name,
        null as fate
    from ({{checked}}) as checked
    inner join {{loaded}} as earlier using (raw)
    inner join ledger.files on earlier.load_id = files.load_id
    where files.status = 'loaded' and not earlier.is_rejected
        and files.business_date >= {{since}} - {WINDOW_DAYS}
    order by checked.load_id, checked.record_number, file_id, earlier.record_number
"""

# An original is known by its control number. Any other record needs its deal to be the same too,
# and where the earlier one is a record of ours, its details.
_TRADE = """
    row(ltrim({0}, '0'), xref, kind, trade_date, cusip, side, case
        when xref is null or kind <> 'original'
        then row(ltrim({1}, '0'), quantity, trim_scale(price))
    end)::text collate "C" as trade
"""
_OUR_TRADE = f"""
    {_TRADE.format("submitter_id", "case side when 'BUY' then seller_id else buyer_id end")},
    case when xref is null or kind <> 'original' then row(
        settlement_date, trade_time, buy_introducing_broker, sell_introducing_broker,
        trim_scale(principal_amount), trim_scale(net_amount), trim_scale(commission)
    )::text end collate "C" as details
"""
_IS_LIKELY = """
    (coalesce(xref, ''), cusip, trade_date) in (
        select coalesce(xref, ''), cusip, trade_date from records
    )
    and business_date >= (select min(trade_date) from records) - 7
"""

_NSCC = f"""
    with records as not materialized (
        select *, case submitter_side when '1' then 'BUY' else 'SELL' end as side,
            case when reversal = 'R' then 'reversal' when trade_type = 'C' then 'correction'
                else 'original' end as kind
        from ({{checked}}) as checked
    ),

    earlier as (
        select {_OUR_TRADE}, file_id, file_name, record_number,
            'which NSCC ' || house_status as fate,
            (house_status in ('rejected', 'not_returned')) is true as must_go_again
        from marts.fct_correspondent_trades, replace(record_kind, 'as_of', 'original') as kind
        where status <> 'reversed' and {_IS_LIKELY}
        union all
        -- NSCC may have a record that failed our edits, or whose file is not loaded.
        select {_TRADE.format("participant_id", "contra_id")}, null, file_id, file_name,
            record_number, 'in which NSCC accepted it', false
        from (
            select *, client_order_id as xref, record_kind as kind from marts.fct_nscc_trades
        ) as utc
        where market = '100' and outcome = 'accepted' and answers_file_id is null and {_IS_LIKELY}
    ),

    -- With no control number, as many of its twins as failed since may have to go again.
    latest as (
        select distinct on (trade, details) *, count(*) filter (where must_go_again) over (
            partition by trade, details order by file_id desc
        ) as failed_since
        from earlier
        order by trade, details, must_go_again, file_id desc, record_number
    ),

    keyed as (
        select *,
            row_number() over (partition by trade, details order by load_id, record_number) as turn
        from (
            select load_id, record_number, xref, {_OUR_TRADE} from records
            where exists (select from earlier) and not exists (
                select from records as undoing  -- what the file reverses, it may book anew
                where undoing.kind = 'reversal' and records.kind <> 'reversal'
                    and (undoing.load_id, undoing.xref) = (records.load_id, records.xref)
            )
        ) as records
    )

    select distinct on (load_id, keyed.record_number)
        load_id, keyed.record_number, latest.record_number as earlier_number, file_name, fate
    from keyed inner join latest using (trade)
    where not must_go_again and (keyed.details = latest.details) is not false
        and (xref is not null or turn > failed_since)
    order by load_id, keyed.record_number, file_id desc
"""

_TRANSFER = """
    row(
        {0}.record_content, {0}.transaction_type, {0}.control_number, ltrim({0}.submitter_id, '0'),
        {0}.receiver_account, {0}.deliverer_account, coalesce({0}.cusip, {0}.asset_description),
        {0}.option_symbol, {0}.put_or_call, {0}.option_expiry_date, {0}.strike_whole,
        {0}.strike_fraction, coalesce({0}.acats_sequence, 0)
    )::text
"""
_PACKAGE = """
    {0}.raw || (
        select coalesce(string_agg(raw, '' order by record_number), '') from {1}.cbrs_asset__t
        where load_id = {0}.load_id and record_number > {0}.record_number and record_number < (
            select coalesce(min(record_number), 2147483647) from {1}.cbrs_asset__a
            where load_id = {0}.load_id and record_number > {0}.record_number
        )
    )
"""

# A transfer has one original, but may have many corrections: those repeat only if all is the same.
_CBRS = f"""
    select checked.load_id, checked.record_number, earlier.*
    from ({{checked}}) as checked
    cross join lateral (
        select records.record_number as earlier_number, records.file_name,
            case when house_status is not null then 'which CBRS delivered' end as fate
        from intermediate.int_cbrs_records as records
        inner join ledger.files using (file_id)
        left join staging.cbrs_asset__a as input
            on (input.load_id, input.record_number) = (files.load_id, records.record_number)
        left join staging.cbrs_output__ao as echo
            on (echo.load_id, echo.record_number) = (files.load_id, records.record_number)
        where family = hashtext(btrim(coalesce(checked.control_number, ''), '0'))
            and origin <> 'contra' and (house_status in ('rejected', 'not_returned')) is not true
            and {_TRANSFER.format("checked")}
                in ({_TRANSFER.format("input")}, {_TRANSFER.format("echo")})
            and (checked.record_content <> '02'
                or {_PACKAGE.format("checked", "{area}")} = {_PACKAGE.format("input", "staging")})
            and not exists (
                select from intermediate.int_cbrs_records as reply  -- the contra asks for another
                where reply.transfer_key = records.transfer_key
                    and reply.is_delivery <> records.is_delivery
                    and (reply.business_date, reply.file_id)
                        > (records.business_date, records.file_id)
            )
        order by records.business_date desc, file_id desc
        limit 1
    ) as earlier
"""

_BY_THE_MARTS = {"nscc-03701": {"detail": _NSCC}, "cbrs-asset": {"A": _CBRS}}
