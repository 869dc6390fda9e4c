{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(
        follows=['int_ficc_unread_records__stale'],
        tracks=['file_id', 'service', 'participant_id', 'transaction_id', 'business_date'],
    ),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['transaction_id']},
        {'columns': ['xref']},
        {'columns': ['business_date']},
    ],
) }}

{% set new_amounts = "('25', '29', '33')" %}

with

files as materialized (
    select
        *,
        {{ service_of('format') }} as service
    from {{ source('ledger', 'files') }}
    where
        status = 'loaded'
        and {{ service_of('format') }} in ('GSD', 'GCF')
        and {{ is_stale() }}
),

of_trades as (
    select * from {{ ref('int_trade_records') }}
    where is_rejected and {{ is_stale() }}
),

others as (
    select * from {{ ref('stg_ficc__unread_records') }}
    where load_id = any(array(
        select files.load_id from files
        where files.records_rejected + files.records_dropped > 0
    ))
),

records as (
    select
        service,
        participant_id,
        business_date,
        event_at,
        file_id,
        record_number,
        record_type,
        true as is_of_a_trade,
        transaction_id,
        xref,
        contra_id,
        cusip,
        transaction_type,
        start_date,
        settlement_date,
        coalesce(
            amount,
            case when price_method = 'P' then round(quantity * price_or_rate / 100, 2) end,
            start_amount,
            quantity
        ) as amount
    from of_trades

    union all

    select
        files.service,
        files.participant_id,
        files.business_date,
        files.created_at as event_at,
        files.file_id,
        others.record_number,
        others.record_type,
        others.record_type is null as is_of_a_trade,
        others.transaction_id,
        others.xref,
        null as contra_id,
        others.cusip,
        null as transaction_type,
        null as start_date,
        others.settlement_date,
        others.amount
    from others
    inner join files using (load_id)
),

identified as (
    {{ with_likely_ids('records', 'is_of_a_trade') }}
),

described as (
    select
        records.service,
        records.participant_id,
        records.business_date,
        records.record_type,
        case
            when records.record_type in {{ funds_record_types() }} then 'funds'
            when records.record_type in {{ obligation_record_types() }} then 'obligations'
            when records.record_type in {{ record_types_of_no_payment() }} then null
            when records.is_of_a_trade and files.format <> 'gsd-1018' then 'trades'
        end as bears_on,
        records.is_of_a_trade and records.record_type is not null as is_trade_record,
        case when records.is_of_a_trade then records.likely_id else records.transaction_id end
            as transaction_id,
        records.xref,
        coalesce(trade.contra_id, records.contra_id) as contra_id,
        coalesce(trade.cusip, records.cusip) as cusip,
        coalesce(trade.transaction_type, records.transaction_type) as transaction_type,
        coalesce(trade.amount, records.amount) as amount,
        coalesce(records.start_date, trade.start_date) as start_date,
        coalesce(records.settlement_date, trade.settlement_date) as settlement_date,
        array_remove(array[
            {% for date in [
                'records.start_date', 'records.settlement_date', 'trade.start_date',
                'trade.settlement_date',
            ] %}
                {{ credible_date(date, 'records.business_date') }}{{ ',' if not loop.last }}
            {% endfor %}
        ], null) as leg_dates,
        mending.business_date as mended_on,
        trade.is_current is true as has_trade,
        coalesce(trade.settlement_date, records.settlement_date) as deadline,
        case
            when trade.status = 'uncompared' then null
            when trade.items_age_from is not null then trade.items_age_from
            -- With no other record of it, a submission is uncompared for all we know.
            when trade.status is null and records.record_type = '07' then null
            -- A date in the past may be what is wrong with the record.
            when records.settlement_date >= records.business_date then records.settlement_date
        end as ages_from,
        records.file_id,
        files.file_name,
        records.record_number
    from identified as records
    inner join files on records.file_id = files.file_id
    left join lateral ({{ trade_of('records', 'records.likely_id') }}) as trade on trade.is_current
    left join lateral (
        select min(later.business_date) as business_date
        from {{ ref('int_trade_records') }} as later
        where
            (later.service, later.participant_id, later.transaction_id)
            = (records.service, records.participant_id, records.likely_id)
            and not later.is_rejected
            and (later.event_at, later.record_number) >= (records.event_at, records.record_number)
            and (
                later.record_type = records.record_type
                -- Its file came again.
                or (later.business_date, later.record_number)
                = (records.business_date, records.record_number)
                and (later.event_at = records.event_at or later.file_name = files.file_name)
                or later.record_type in ('03', '24')
                or records.record_type in {{ new_amounts }}
                and later.record_type in {{ new_amounts }}
                and coalesce(later.amount, later.amount_digits) > 0
                -- These say that it compared, and some give all its terms.
                or later.record_type in ('02', '17', '26', '27') and case
                    when records.record_type = '01' then true
                    when records.record_type in {{ record_types_of_no_payment() }} then false
                    -- No terms tell whether a trade has ended, and a 27 also follows a cancel.
                    when records.record_type in ('03', '24') then false
                    when records.record_type is null and later.record_type = '27' then false
                    else {{ are_known('later.cusip', 'later.settlement_date', 'later.amount') }}
                end
            )
    ) as mending on true
)

select
    described.*,
    coalesce(described.record_type in {{ funds_record_types() }}, not exists (
        select from {{ ref('stg_gsd__funds') }} as funds
        where funds.load_id = files.load_id
        union all
        select from {{ ref('stg_gcf__funds') }} as funds
        where funds.load_id = files.load_id
    )) as may_be_funds,
    described.record_type is not null
    and (described.is_trade_record or files.records_rejected <= {{ most_rejects_listed() }})
        as has_own_item,
    case
        when described.record_type is null then {{ file_item_id('files', "'dropped'") }}
        when described.is_trade_record
            then {{ stable_id(
                'described.service', "'rejected_record'", 'described.participant_id',
                'coalesce(described.transaction_id, described.xref, files.file_name)',
                "concat_ws(' ', files.file_name, left(files.sha256, 16), described.record_number)",
            ) }}
        when files.records_rejected > {{ most_rejects_listed() }}
            then {{ file_item_id('files', 'null') }}
        else {{ stable_id(
            'described.service', "'rejected_record'", 'described.participant_id',
            'array[files.sha256, files.file_name, described.record_number::text]',
        ) }}
    end as action_item_id
from described
inner join files on described.file_id = files.file_id
