{{ config(
    meta={'rebuilt_by': ['participant_id', 'original_obligation_id']},
    indexes=[
        any_case_index('obligation_id'),
        {'columns': ['original_obligation_id']},
        {'columns': ['obligation_id']},
        {'columns': ["coalesce(closed_on, 'infinity')"], 'where': 'is_fail'},
    ],
) }}

with
{% call stale_keys() %}
    select * from {{ changes(ref('int_gsd_obligations')) }}
{% endcall %}

-- Ids come round again, so each original starts a chain of its own.
chained as (
    select
        *,
        count(*) filter (where obligation_id = original_obligation_id) over (
            partition by original_obligation_id, participant_id, cusip order by first_reported_on
        ) as chain_number
    from {{ ref('int_gsd_obligations') }}
    where {{ is_stale() }}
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
    status,
    closed_on,
    quantity_cleared,
    amount_cleared,
    remaining_quantity,
    previous_obligation_id,
    original_obligation_id,
    paired_obligation_id,
    file_id,
    file_name,
    record_number
from chained
