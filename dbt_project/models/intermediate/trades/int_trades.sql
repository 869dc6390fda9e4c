{{ config(
    meta={
        'rebuilt_by': ['service', 'participant_id', 'transaction_id'],
        'tracks': ['service', 'participant_id', 'cusip', 'start_date', 'settlement_date'],
    },
    indexes=[
        {'columns': ['transaction_id']},
        {'columns': ['known_references'], 'type': 'gin'},
        {'columns': ['settlement_date', 'cusip']},
        {'columns': ['start_date', 'cusip'], 'where': 'start_date is not null'},
        {'columns': ['xref'], 'where': "status in ('advisory', 'matched', 'replaced')"},
        {'columns': ['submitted_xref'], 'where': 'is_replacement'},
        {'columns': ['last_event_date'], 'where': 'needs_attention'},
    ],
) }}

with
{% call stale_keys() %}
    select
        service,
        participant_id,
        transaction_id
    from {{ changes(ref('int_trade_events')) }}
    union all
    -- An advisory also changes when a confirmation of its reference comes or goes.
    select
        service,
        participant_id,
        transaction_id
    from {{ this }}
    where
        status in ('advisory', 'matched')
        and (service, participant_id, contra_id, xref) in (
            select service, participant_id, contra_id, contra_xref
            from {{ changes(ref('int_trade_events')) }}
        )
{% endcall %}

events as (
    select * from {{ ref('int_trade_events') }}
    where {{ is_stale() }}
),

histories as (
    select
        *,
        min(business_date) over whole_trade as first_event_date,
        max(event_number) over whole_trade as event_count,
        bool_or(record_type = '22') over whole_trade
        and not bool_or(record_type in ('07', '01', '02')) over whole_trade as is_contras_submission
    from events
    window whole_trade as (partition by transaction_id, participant_id, service, id_use)
),

submissions as (
    select distinct on (transaction_id, participant_id, service, id_use)
        service,
        participant_id,
        transaction_id,
        id_use,
        xref as submitted_xref,
        event_at as submitted_at,
        record_number as submitted_record_number,
        command in ('REPL', 'LRPL') as is_replacement
    from events
    where record_type = '07'
    order by transaction_id, participant_id, service, id_use, event_number
),

references_ever as (
    select
        events.service,
        events.participant_id,
        events.transaction_id,
        events.id_use,
        array_agg(distinct known.reference collate "C") as known_references
    from events
    cross join
        unnest(
            array[events.transaction_id, events.xref, events.secondary_xref, events.contra_xref]
            || events.other_references
        ) as known (reference)
    where known.reference is not null
    group by events.transaction_id, events.participant_id, events.service, events.id_use
),

latest as (
    select
        histories.*,
        references_ever.known_references collate "default" as known_references,
        submissions.submitted_xref,
        submissions.submitted_at,
        submissions.submitted_record_number,
        coalesce(submissions.is_replacement, false) as is_replacement,
        histories.transaction_type in ('REPO', 'REVR') as is_repo
    from histories
    inner join references_ever using (transaction_id, participant_id, service, id_use)
    left join submissions using (transaction_id, participant_id, service, id_use)
    where histories.event_number = histories.event_count
),

derived as (
    select
        latest.*,
        case when latest.status_after = 'advisory' then (
            -- A confirmation of an earlier day is another trade's: the contra reused a reference.
            select confirmations.transaction_id
            from {{ ref('int_trade_events') }} as confirmations
            where
                confirmations.record_type in ('01', '02')
                and confirmations.contra_xref = latest.xref
                and confirmations.contra_id = latest.contra_id
                and confirmations.business_date >= latest.first_event_date
                and confirmations.service = latest.service
                and confirmations.participant_id = latest.participant_id
                and confirmations.transaction_id != latest.transaction_id
            order by confirmations.business_date, confirmations.transaction_id collate "C"
            limit 1
        ) end as matched_transaction_id,
        -- The divisor's scale keeps the quotient from being rounded before it is rounded to cents.
        case when latest.is_repo then round(
            latest.start_amount * latest.price_or_rate * (latest.settlement_date - latest.start_date)
            / (100 * 360)::numeric(25, 20),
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
        amount is not null and (not is_repo or start_amount is not null) as has_amounts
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
    deletion_date,
    matched_transaction_id,
    is_contras_submission,
    is_replacement,
    submitted_xref,
    submitted_at,
    submitted_record_number,
    known_references,
    first_event_date,
    business_date as last_event_date,
    event_count,
    file_id,
    file_name,
    record_number,
    -- Indexed, so that listing the open items reads none of the trades that went well.
    status not in ('cancelled', 'replaced', 'deleted', 'matched')
    and (
        status in ('advisory', 'uncompared', 'unknown')
        or is_cancel_requested or is_interest_break or not (has_terms and has_amounts)
    ) as needs_attention
from judged
