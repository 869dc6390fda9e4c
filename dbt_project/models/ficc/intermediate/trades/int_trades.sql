{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['service', 'participant_id', 'transaction_id'],
        follows=['int_trade_events', 'int_trades__stale'],
        tracks=[
            'service', 'participant_id', 'transaction_id', 'xref', 'cusip', 'start_date',
            'settlement_date',
        ],
    ),
    indexes=[
        {'columns': ['transaction_id']},
        {'columns': ['xref']},
        {'columns': ['known_references'], 'type': 'gin'},
        {'columns': ['settlement_date', 'cusip']},
        {'columns': ['start_date', 'cusip'], 'where': 'start_date is not null'},
        {'columns': ['xref'], 'where': "status in ('advisory', 'matched')"},
        {
            'columns': ['xref', 'submitted_at', 'submitted_record_number'],
            'where': "status = 'replaced'",
        },
        {
            'columns': ['submitted_xref', 'submitted_at', 'submitted_record_number'],
            'where': 'is_replacement',
        },
        {'columns': ["coalesce(items_age_from, 'infinity')"], 'where': 'needs_attention'},
        {'columns': ['settlement_date'], 'where': "status = 'uncompared'"},
        {'columns': ['status'], 'where': 'not (has_terms and has_amounts) or lacks_comparison'},
        {'columns': ['expires_on'], 'where': 'expires_on is not null'},
        {'columns': ['deleted_on'], 'where': 'deleted_on is not null'},
    ],
) }}

with

events as not materialized (
    select * from {{ ref('int_trade_events') }}
),

last_events as (
    select * from events
    where next_event_date is null and {{ is_stale() }}
),

-- Looked up trade by trade: a join of summaries, whose sizes the planner has to guess, can turn
-- quadratic.
latest as (
    select
        last_events.*,
        history.*,
        last_events.transaction_type in ('REPO', 'REVR') as is_repo,
        array(
            select distinct
                unnest(
                    array[
                        events.transaction_id,
                        events.xref,
                        events.secondary_xref,
                        events.contra_xref
                    ]
                    || events.other_references
                ) collate "C" as reference
            from events
            where {{ is_same_trade('events', 'last_events') }}
            order by reference
        ) as references_ever
    from last_events
    cross join lateral (
        select
            min(business_date) as first_event_date,
            bool_or(record_type = '22')
            and not bool_or(record_type in ('07', '01', '02')) as is_contras_submission,
            bool_or(record_type = '07')
            and not bool_or(record_type in ('01', '02')) as is_only_submitted,
            min(event_number) filter (where record_type = '07') as submission_number,
            max(event_number) filter (where record_type = '24') as deletion_number
        from events
        where {{ is_same_trade('events', 'last_events') }}
    ) as history
),

derived as materialized (
    select
        latest.*,
        submission.xref as submitted_xref,
        -- A trade whose submission is older than the loaded history comes before all others.
        coalesce(submission.event_at, '-infinity') as submitted_at,
        submission.record_number as submitted_record_number,
        submission.is_replacement is true as was_submitted_as_replacement,
        deletion.business_date as deleted_on,
        deletion.event_at as deleted_at,
        deletion.record_number as deleted_record_number,
        case
            when latest.is_repo
                then {{ credible_date('latest.start_date', 'latest.first_event_date') }}
        end as starts_on,
        {{ credible_date('latest.settlement_date', 'latest.first_event_date') }} as settles_on,
        case when latest.status_after = 'advisory' then (
            select confirmations.transaction_id
            from (
                {% for reference in ['contra_xref', 'additional_contra_xref'] %}
                    (
                        select transaction_id, business_date
                        from events
                        where
                            -- A cash member gets the contra's second reference only in a 32.
                            events.record_type in ('01', '02', '32')
                            and events.{{ reference }} = latest.xref
                            and events.contra_id = latest.contra_id
                            and events.business_date >= latest.first_event_date
                            and events.service = latest.service
                            and events.participant_id = latest.participant_id
                            and events.transaction_id != latest.transaction_id
                        order by business_date, transaction_id collate "C"
                        limit 1
                    )
                    {{ 'union all' if not loop.last }}
                {% endfor %}
            ) as confirmations
            order by confirmations.business_date, confirmations.transaction_id collate "C"
            limit 1
        ) end as matched_transaction_id,
        -- The divisor's scale keeps the quotient from being rounded before it is rounded to cents.
        case when latest.is_repo then round(
            latest.start_amount * latest.price_or_rate
            * (latest.settlement_date - latest.start_date) / (100 * 360)::numeric(25, 20),
            2
        ) end as repo_interest,
        coalesce(
            num_nulls(latest.cusip, latest.quantity, latest.settlement_date) = 0
            and (
                latest.transaction_type in ('BUY', 'SELL')
                or latest.is_repo and latest.start_date is not null
            ),
            false
        ) as has_terms
    from latest
    left join lateral (
        select * from events
        where {{ is_same_trade('events', 'latest') }} and event_number = latest.submission_number
        order by event_number
        limit 1
    ) as submission on true
    left join lateral (
        select * from events
        where
            latest.status_after = 'deleted'
            and not latest.is_contras_submission
            and {{ is_same_trade('events', 'latest') }}
            and event_number = latest.deletion_number
        order by event_number
        limit 1
    ) as deletion on true
),

judged as (
    select
        *,
        case when matched_transaction_id is null then status_after else 'matched' end as status,
        coalesce(
            service = 'GCF'
            and abs(amount - start_amount - repo_interest) > {{ tolerance('repo_interest') }},
            false
        ) as is_interest_break,
        amount is not null and (not is_repo or start_amount is not null) as has_amounts,
        -- GSD's netting records have no terms, and comparing may have changed the submission's.
        service = 'GSD' and is_only_submitted and status_after in {{ settling_statuses() }}
            as lacks_comparison
    from derived
)

select
    service,
    participant_id,
    transaction_id,
    id_use,
    status,
    is_cancel_requested,
    {% for term in trade_terms() %}
        {{ term }},
    {% endfor %}
    repo_interest,
    is_interest_break,
    has_terms,
    has_amounts,
    lacks_comparison,
    deletion_date,
    -- A contra's cancel leaves no record, so an advisory also expires with time.
    case when status = 'advisory' then (
        select min(expiry.day)
        from (
            values
            (deletion_date + 1),
            ({{ settlement_day('coalesce(starts_on, settles_on)', 3, 'service') }})
        ) as expiry (day)
        -- The calendar ends there, so that day never comes.
        where expiry.day < '9999-12-31'
    ) end as expires_on,
    deleted_on,
    deleted_at,
    deleted_record_number,
    -- Null while the trade's items stay however old they get.
    case
        when status != 'uncompared' and settles_on is not null then greatest(starts_on, settles_on)
    end as items_age_from,
    matched_transaction_id,
    is_contras_submission,
    was_submitted_as_replacement as is_replacement,
    submitted_xref,
    submitted_at,
    submitted_record_number,
    array_remove(references_ever, null) collate "default" as known_references,
    first_event_date,
    business_date as last_event_date,
    event_number as event_count,
    file_id,
    file_name,
    record_number,
    -- Indexed, so that listing the open items reads none of the trades that went well.
    status not in ('cancelled', 'replaced', 'deleted', 'matched')
    and (
        status in ('advisory', 'uncompared', 'unknown')
        or is_cancel_requested or is_interest_break or not (has_terms and has_amounts)
        or lacks_comparison
    ) as needs_attention
from judged
