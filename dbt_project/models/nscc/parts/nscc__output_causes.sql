{% set one_break_for_all = stable_id("'nscc_break'", "'nscc_corrections'") %}
{% set submitter = nscc_participant('sent.submitter_id') %}

with

breaks as not materialized (

    select
        *,
        null::text as contra_id,
        business_date < (
            select max(files.business_date) from {{ ref('stg_ledger__loaded_files') }} as files
            where files.format = 'nscc-cts'
        ) or exists (
            select from {{ ref('int_nscc_totals') }} as totals
            where totals.is_last_cycle and totals.business_date = sides.business_date
            union all
            select from {{ ref('fct_nscc_obligations') }} as orders
            where orders.cycle = '3' and orders.business_date = sides.business_date
        ) as is_summary_whole
    from {{ ref('fct_nscc_reconciliation') }} as sides
    where is_break

),

unread as not materialized (

    select
        records.*,
        records.is_rejected and files.records_rejected <= {{ most_rejects_listed() }} as is_listed,
        {{ file_item_id('files', "case when not records.is_rejected then 'dropped' end") }}
            as file_item_id,
        coalesce(records.participant_id, ours.participant_id) as whose,
        coalesce(records.amount, ours.amount, records.amount_by_price, (
            select abs(sum(totals.computed_amount))
            from {{ ref('fct_nscc_reconciliation') }} as totals
            where
                records.record_type = 'SR'
                and (totals.trade_date, totals.cusip, totals.participant_id, totals.market)
                = (records.trade_date, records.cusip, records.participant_id, records.market)
        )) as known_amount,
        coalesce(
            nullif(array_remove(
                records.settlement_date || ours.settlement_dates || amended.settlement_dates, null
            ), '{}'),
            {{ nscc_days_in_doubt('records.business_date') }}
        ) as settlement_dates
    from {{ ref('int_nscc_unread_records') }} as records
    inner join {{ source('ledger', 'files') }} as files on records.file_id = files.file_id
    cross join
        lateral (
            select
                case when count(distinct {{ submitter }}) = 1 then min({{ submitter }}) end
                    as participant_id,
                max(sent.settlement_amount) filter (where sent.house_status is null) as amount,
                array_agg(distinct sent.settlement_date) as settlement_dates
            from {{ ref('fct_correspondent_trades') }} as sent
            where
                coalesce(records.market, '100') = '100'
                and sent.xref = records.client_order_id
                and ({{ submitter }} = records.participant_id) is not false
                and (sent.trade_date = records.trade_date) is not false
        ) as ours
    cross join
        lateral (
            select array_agg(distinct named.settlement_date) as settlement_dates
            from {{ ref('fct_nscc_trades') }} as named
            where
                named.execution_id = records.original_execution_id
                and (
                    row(named.participant_id, named.market, named.trade_date)
                    = row(records.participant_id, records.market, records.trade_date)
                ) is not false
        ) as amended
    where not records.is_mended

)

{% set advice %}
    format(
        'For trades of %s in market %s, NSCC''s summary nets to %s for %s, and the trades that '
        || 'it accepted to %s for %s. Look for a missing UTC or CTS file, then ask NSCC.',
        to_char(trade_date, 'YYYY-MM-DD'),
        market,
        coalesce(reported_quantity::text, 'an unknown sum'),
        coalesce(reported_amount::text, 'an unknown sum'),
        coalesce(computed_quantity::text, 'an unknown sum'),
        coalesce(computed_amount::text, 'an unknown sum')
    )
{% endset %}
{% set doubt %}
    case when is_summary_whole then format(
        'NSCC''s summary disagrees about %s in market %s (%s, record %s)%s.',
        cusip, market, file_name, record_number,
        case when agrees_if_corrections_add then ', unless corrections add' end
    ) end
{% endset %}
{% set own_id = stable_id(
    "'nscc_break'", 'participant_id', 'cusip', 'trade_date', 'settlement_date', 'market'
) %}

select
    {{ nscc_cause_in(
        'breaks',
        action_item_id='case when agrees_if_corrections_add then ' ~ one_break_for_all
        ~ ' else ' ~ own_id ~ ' end',
        kind="case when not agrees_if_corrections_add then 'nscc_break' end",
        reference='cusip',
        amount_at_stake='abs(reported_amount - computed_amount)',
        what_to_do=advice,
        doubt=doubt,
        settlement_dates='array[settlement_date]',
    ) }}
from breaks

union all

{% set advice %}
    format(
        'NSCC''s summary agrees only if a correction adds to its trade, in %s of its totals. Ask '
        || 'NSCC whether it does. If so, set nscc_corrections = "add" in clearday.toml.',
        count(*)
    )
{% endset %}

select
    {{ nscc_cause(
        action_item_id=one_break_for_all,
        kind="'nscc_break'",
        participant_id='case when count(distinct participant_id) = 1 then min(participant_id) end',
        reference="'nscc_corrections'",
        amount_at_stake='sum(abs(reported_amount - computed_amount))',
        opened_on='min(business_date)',
        what_to_do=advice,
        file_id='(array_agg(file_id order by business_date, file_name, record_number))[1]',
        file_name='(array_agg(file_name order by business_date, file_name, record_number))[1]',
        record_number='(array_agg(record_number order by business_date, file_name, record_number))[1]',
    ) }}
from breaks
where
    agrees_if_corrections_add
    -- With none that is recent, the latest day's stand for them as the item ages out.
    and business_date >= least({{ listed_since() }}, (
        select max(alike.business_date) from breaks as alike where alike.agrees_if_corrections_add
    ))
having count(*) > 0

union all

select
    {{ nscc_cause_in(
        'unread',
        action_item_id=nscc_item_id('unread'),
        kind="'rejected_record'",
        participant_id='whose',
        reference='file_name',
        amount_at_stake='known_amount',
        what_to_do="'This record of NSCC''s came unreadable. See why on the record, and ask for the file again.'",
        doubt="format('Record %s of %s is unreadable.', record_number, file_name)",
        settlement_dates='settlement_dates',
    ) }}
from unread
where is_listed

union all

select
    {{ nscc_cause(
        action_item_id='file_item_id',
        participant_id='whose',
        doubt="format('%s of the records of %s could not be read.', count(*), file_name)",
        settlement_dates='array[settlement_date_in_doubt]',
        file_id='file_id',
    ) }}
from unread
cross join lateral (select distinct unnest(settlement_dates)) as dates (settlement_date_in_doubt)
where not is_listed
group by file_item_id, whose, file_id, file_name, settlement_date_in_doubt

union all

{% set day = "to_char(business_date, 'YYYY-MM-DD')" %}

select
    {{ nscc_cause(
        action_item_id=stable_id("'nscc_output_missing'", 'business_date', 'participant_id'),
        kind="'nscc_output_missing'",
        participant_id='participant_id',
        reference="'nscc-utc ' || " ~ day,
        opened_on='business_date',
        what_to_do="'No UTC file of this day is loaded, so the positions lack NSCC''s answers and the street''s trades. Find that day''s files.'",
        doubt="format('NSCC''s UTC output of %s is missing.', " ~ day ~ ")",
        settlement_dates='array_agg(settlement_date)',
    ) }}
from {{ ref('int_nscc_silent_days') }} as silent
-- A file that was refused, or that a feed expects, has an item already.
where
    not exists (
        select from {{ ref('absent_files') }} as absent
        where absent.format = 'nscc-utc' and absent.business_date = silent.business_date
        offset 0  -- noqa: AM09
    )
group by business_date, participant_id
