{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['service', 'participant_id', 'transaction_id'],
        follows=['int_trade_records'],
    ),
    indexes=[{'columns': ['transaction_id']}],
) }}

{% set of_day = 'transaction_id, participant_id, service, business_date' %}

with

records as not materialized (
    select * from {{ ref('int_trade_records') }}
    where not is_rejected
),

overlapping as materialized (
    select distinct {{ of_day }}  -- noqa: AM01
    from records
    where {{ is_stale() }}
    group by {{ of_day }}, digest
    having min(file_id) <> max(file_id)
),

counted as (
    select
        records.*,
        count(*) over (partition by {{ of_day }}, file_id, digest) as copies,
        count(*) over (partition by {{ of_day }}, file_id) as trades_records
    from records
    inner join overlapping using ({{ of_day }})
),

-- Of files that have it as often, the one that tells most of its trade keeps the events in order.
ranked as (
    select
        *,
        first_value(file_id) over (
            partition by {{ of_day }}, digest
            order by
                copies desc, trades_records desc, event_at asc, file_name collate "C" asc,
                file_hash collate "C" asc
        ) as counting_file_id
    from counted
)

select
    service,
    participant_id,
    transaction_id,
    file_id,
    record_number
from ranked
where file_id <> counting_file_id
