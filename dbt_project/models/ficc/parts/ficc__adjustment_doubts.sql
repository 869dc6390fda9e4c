with

records as (
    select
        *,
        {{ service_of('format') }} as service
    from {{ ref('adjusted_terms') }}
    where {{ service_of('format') }} in ('GSD', 'GCF')
),

funds as (
    select file_id from {{ ref('fct_gsd_funds') }}
    union all
    select file_id from {{ ref('fct_funds_settlement') }}
),

doubts (source, settlement_date, standing, participant_id, reason, file_id, record_number) as (
    -- With its only funds record voided, a file states no funds: they are unknown, not zero.
    select
        cycles.source,
        cycles.settles_on,
        case when stated.is_stated then 'estimated' else 'incomplete' end,
        records.participant_id,
        records.reason,
        records.file_id,
        records.record_number
    from records
    inner join {{ ref('int_ficc_cycles') }} as cycles on records.file_id = cycles.file_id
    cross join
        lateral (
            select exists(select from funds where funds.file_id = records.file_id)
        ) as stated (is_stated)
    where
        records.record_type in {{ funds_record_types() }}
        or records.record_type = 'unknown' and not stated.is_stated

    union all

    -- Funds that were stated early are final only by the evening's opening balance.
    select
        early.source,
        early.settles_on,
        'estimated',
        records.participant_id,
        records.reason,
        records.file_id,
        records.record_number
    from records
    inner join {{ ref('int_ficc_cycles') }} as early using (business_date, participant_id)
    where
        (records.format, records.record_type, early.cycle) = ('gsd-1019', '21', 'intraday')
        and early.created_at < early.business_date + time '15:30'

    union all

    select
        records.service || ' trades',
        days.settlement_date,
        'estimated',
        records.participant_id,
        records.reason,
        records.file_id,
        records.record_number
    from records
    left join
        lateral ({{ trade_of('records', "records.terms ->> 'transaction_id'") }}) as trade
        on trade.is_current
    cross join
        unnest(coalesce(
            nullif(array_remove(
                records.settlement_dates || trade.start_date || trade.settlement_date, null
            ), '{}'),
            array[
                {{ settlement_day_by_files('records.business_date - 1', 1, 'records.service') }},
                {{ settlement_day_by_files('records.business_date', 1, 'records.service') }}
            ]
        )) as days (settlement_date)
    where
        records.format <> 'gsd-1018'
        and records.record_type not in {{ funds_record_types() }}
        and records.record_type not in {{ obligation_record_types() }}
        and records.record_type not in {{ record_types_of_no_payment() }}
        -- These only refuse a command of ours.
        and records.record_type not in ('09', '10', '11', '15', '34', '35')
)

select distinct
    source,
    participant_id,
    settlement_date,
    standing,
    reason,
    null::text as action_item_id,
    file_id,
    record_number
from doubts
where settlement_date <= '9999-12-31'
