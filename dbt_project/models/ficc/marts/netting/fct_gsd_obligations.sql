{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['participant_id', 'original_obligation_id'],
        follows=['int_gsd_obligations', 'fct_gsd_obligations__stale'],
    ),
    indexes=[
        any_case_index('obligation_id'),
        {'columns': ['original_obligation_id']},
        {'columns': ['obligation_id']},
        {'columns': ["coalesce(closed_on, 'infinity')"], 'where': 'is_fail'},
        {'columns': ['participant_id'], 'where': 'is_fail and (closed_on is null or is_end_assumed)'},
    ],
) }}

with

-- Ids come round again, so each original starts a chain of its own.
chained as (
    select
        *,
        count(*) filter (where obligation_id = original_obligation_id) over (
            partition by original_obligation_id, participant_id, cusip order by first_reported_on
        ) as chain_number
    from {{ ref('int_gsd_obligations') }}
    where {{ is_stale() }}
),

-- Its 23 may be in a file that is missing, or be unreadable.
followed as (
    select
        *,
        case when closed_on is null then (
            select min(later.first_reported_on) from {{ ref('int_gsd_obligations') }} as later
            where
                (later.original_obligation_id, later.participant_id, later.cusip)
                = (chained.original_obligation_id, chained.participant_id, chained.cusip)
                and later.obligation_id <> later.original_obligation_id
                and later.first_reported_on - chained.last_reported_on between 1 and 300
        ) end as continued_on,
        case when closed_on is null and is_fail then (
            select min(nights.business_date) from {{ ref('int_ficc_cycles') }} as nights
            where
                nights.source = 'GSD funds AM'
                and nights.participant_id = chained.participant_id
                and nights.business_date > chained.last_reported_on
                and not exists (
                    select from {{ ref('int_ficc_unread_records') }} as unread
                    where
                        unread.file_id = nights.file_id
                        and coalesce(unread.record_type, '18') = '18'
                        and (unread.cusip = chained.cusip) is not false
                )
        ) end as left_out_on
    from chained
)

select
    participant_id,
    obligation_id,
    first_reported_on,
    cusip,
    quantity,
    amount,
    settlement_date,
    clearance_type,
    is_fail,
    -- The original failed on its settlement date, and a fail by the night that reported it.
    case
        when is_fail
            then
                min(case when not is_fail then settlement_date else first_reported_on end)
                    over (partition by original_obligation_id, participant_id, cusip, chain_number)
    end as failing_since,
    case
        when continued_on is not null then 'failed'
        when left_out_on is not null then 'ended'
        else status
    end as status,
    coalesce(closed_on, least(continued_on, left_out_on)) as closed_on,
    quantity_cleared,
    amount_cleared,
    remaining_quantity,
    previous_obligation_id,
    original_obligation_id,
    paired_obligation_id,
    file_id,
    file_name,
    record_number,
    coalesce(continued_on, left_out_on) is not null as is_end_assumed
from followed
