{{ config(
    materialized='stable_view',
    meta={
        'mirrors': ['int_trades', 'int_trade_near_misses'],
        'watched': 'expires_on is not null',
    },
) }}

with

trades as not materialized (
    select * from {{ ref('int_trades') }}
),

linked as (
    select
        trades.*,
        near.probable_trade_id,
        near.probable_reference,
        near.probable_reason,
        case when trades.is_replacement then (
            select earlier.transaction_id
            from trades as earlier
            where
                earlier.status = 'replaced'
                and not earlier.is_contras_submission
                and earlier.xref = trades.submitted_xref
                and earlier.service = trades.service
                and earlier.participant_id = trades.participant_id
                and (earlier.submitted_at, earlier.submitted_record_number)
                < (trades.submitted_at, trades.submitted_record_number)
            order by
                earlier.submitted_at desc,
                earlier.submitted_record_number desc,
                earlier.transaction_id collate "C" desc
            limit 1
        ) end as replaces_transaction_id,
        case when trades.status = 'replaced' and not trades.is_contras_submission then (
            select later.transaction_id
            from trades as later
            where
                later.is_replacement
                and later.submitted_xref = trades.xref
                and later.service = trades.service
                and later.participant_id = trades.participant_id
                and (later.submitted_at, later.submitted_record_number)
                > (trades.submitted_at, trades.submitted_record_number)
            order by
                later.submitted_at,
                later.submitted_record_number,
                later.transaction_id collate "C"
            limit 1
        ) end as replaced_by_transaction_id
    from trades
    {{ left_join_near_miss('trades', 'near') }}
)

select
    {{ trade_id() }} as trade_id,
    service,
    participant_id,
    transaction_id,
    case when expires_on <= {{ latest_business_date() }} then 'expired' else status end as status,
    is_cancel_requested,
    {% for term in trade_terms() %}
        {{ term }},
    {% endfor %}
    repo_interest,
    is_interest_break,
    has_terms,
    deletion_date,
    expires_on,
    matched_transaction_id,
    replaces_transaction_id,
    replaced_by_transaction_id,
    known_references,
    first_event_date,
    last_event_date,
    event_count,
    file_id,
    file_name,
    record_number,
    probable_trade_id,
    probable_reference,
    probable_reason
from linked
