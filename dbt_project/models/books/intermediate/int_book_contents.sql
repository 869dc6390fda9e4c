{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(),
    indexes=[{'columns': ['file_id']}],
) }}

with

by_participant as (

    select
        file_id,
        service,
        participant_id,
        count(*) filter (where not is_rejected) as row_count,
        bool_or(not (is_rejected or is_cancelled)) as has_trades,
        {% for term in optional_book_terms() %}
            bool_or({{ term }} is not null and not (is_rejected or is_cancelled)) as has_{{ term }},
        {% endfor %}
        max(trade_date) as last_trade_date
    from {{ ref('stg_book__rows') }}
    where service is not null and {{ is_stale() }}
    group by file_id, service, participant_id

)

select
    file_id,
    service,
    sum(row_count)::int as row_count,
    max(last_trade_date) as last_trade_date,
    {% for term in optional_book_terms() %}
        bool_or(has_{{ term }}) as has_{{ term }},
    {% endfor %}
    not bool_or(has_trades and participant_id is null) as names_participants,
    array_agg(participant_id order by participant_id) filter (where participant_id is not null)
        as named_ids
from by_participant
group by file_id, service
