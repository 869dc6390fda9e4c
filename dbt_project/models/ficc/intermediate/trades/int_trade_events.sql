{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['service', 'participant_id', 'transaction_id'],
        follows=['int_trade_records'],
        tracks=[
            'service', 'participant_id', 'transaction_id', 'contra_id', 'contra_xref',
            'additional_contra_xref',
        ],
    ),
    indexes=[
        any_case_index('xref'),
        any_case_index('secondary_xref'),
        any_case_index('contra_xref'),
        {'columns': ['transaction_id', 'event_number']},
        {'columns': ['file_id', 'record_number'], 'where': "record_type = '17'"},
        {'columns': ['business_date']},
        {'columns': ['settlement_date', 'business_date']},
        {
            'columns': ['contra_xref', 'contra_id', 'business_date', 'transaction_id collate "C"'],
            'where': "record_type in ('01', '02', '32')",
        },
        {
            'columns': ['additional_contra_xref', 'contra_id', 'business_date'],
            'where': 'additional_contra_xref is not null',
        },
        {
            'columns': ['daterange(business_date, next_event_date)'],
            'type': 'gist',
            'where': "status_after = 'forward_pending'",
        },
    ],
) }}

-- The lifecycle is a state machine, but its state follows from where the last event of each kind
-- stands. So running aggregates give it in one pass, however many events a trade has.

with

records as (
    select * from {{ ref('int_trade_records') }} as records
    where
        not is_rejected
        and {{ is_stale() }}
        and not exists (
            select from {{ ref('int_ficc_repeated_records') }} as repeated
            where
                (repeated.transaction_id, repeated.file_id, repeated.record_number)
                = (records.transaction_id, records.file_id, records.record_number)
        )
),

ordered as (
    select
        *,
        row_number() over id_history as step,
        intermediate.id_in_use_since(
            business_date, record_type = '22' or record_type = '07' and command = 'INST'
        ) over id_history as in_use_since
    from records
    window id_history as (
        partition by transaction_id, participant_id, service
        order by event_at, record_number, file_name collate "C", file_hash collate "C"
        rows unbounded preceding
    )
),

split_into_trades as (
    select
        *,
        dense_rank() over (
            partition by transaction_id, participant_id, service order by in_use_since
        ) as id_use
    from ordered
),

priced as (
    select
        *,
        coalesce(
            intermediate.last_known(amount) over so_far,
            intermediate.last_known(quantity) over so_far
        ) as likely_amount
    from split_into_trades
    window so_far as (
        partition by transaction_id, participant_id, service, id_use
        order by step rows unbounded preceding
    )
),

-- A blank leaves a term as it was.
carried_forward as (
    select
        service,
        participant_id,
        transaction_id,
        id_use,
        step,
        business_date,
        event_at,
        record_type,
        command,
        additional_contra_xref,
        other_references,
        file_id,
        file_name,
        record_number,
        {% for term in trade_terms() if term != 'amount' %}
            intermediate.last_known({{ term }}) over so_far as {{ term }},
        {% endfor %}
        intermediate.last_known(
            coalesce(amount, {{ dollars_or_cents('amount_digits', 'likely_amount') }})
        ) over so_far as amount,
        intermediate.last_known(is_deleted_tonight) over so_far as is_deleted_tonight,
        max(business_date) filter (where is_deleted_tonight) over so_far as flagged_on,
        intermediate.last_known(
            case
                when record_type = '07' then 'open'
                when record_type = '24' then 'deleted'
                when record_type = '03' and command in ('REPL', 'LRPL') then 'replaced'
                when record_type = '03' then 'cancelled'
            end
        ) over so_far as ending,
        -- Read backwards, so that exactly one event is in force at the end of any day.
        min(business_date) over (
            partition by transaction_id, participant_id, service, id_use
            order by step desc rows between unbounded preceding and 1 preceding
        ) as earliest_later_date
    from priced
    window so_far as (
        partition by transaction_id, participant_id, service, id_use
        order by step rows unbounded preceding
    )
),

revivals as (
    select
        *,
        row_number() over so_far as event_number,
        record_type = '07' and lag(ending) over so_far != 'open' as is_revival
    from carried_forward
    window so_far as (
        partition by transaction_id, participant_id, service, id_use
        order by step rows unbounded preceding
    )
),

-- A 07 revives an ended trade, and what happened before it no longer counts.
milestones as (
    select
        *,
        coalesce(max(step) filter (where is_revival) over so_far, 0) as revived_at,
        max(step) filter (where record_type = '22') over so_far as advised_at,
        max(step) filter (where record_type in ('01', '02')) over so_far as confirmed_at,
        max(step) filter (where record_type = '13') over so_far as cancel_requested_at,
        max(step) filter (where record_type in ('26', '27', '17')) over so_far as netting_at,
        intermediate.last_known(
            case record_type
                when '26' then 'forward_pending'
                when '27' then 'compared'
                when '17' then 'netted'
            end
        ) over so_far as netting_status
    from revivals
    window so_far as (
        partition by transaction_id, participant_id, service, id_use
        order by step rows unbounded preceding
    )
)

select
    service,
    participant_id,
    transaction_id,
    id_use::integer as id_use,
    event_number::integer as event_number,
    business_date,
    event_at,
    record_type,
    {% for term in trade_terms() %}
        {{ term }},
    {% endfor %}
    additional_contra_xref,
    other_references,
    file_id,
    file_name,
    record_number,
    case
        when ending != 'open' then ending
        when netting_at > revived_at then netting_status
        when confirmed_at > revived_at then 'compared'
        when ending = 'open' then 'uncompared'
        when advised_at is not null then 'advisory'
        else 'unknown'
    end as status_after,
    coalesce(cancel_requested_at > revived_at, false)
    and coalesce(ending, 'open') = 'open' as is_cancel_requested,
    record_type = '07' and command in ('REPL', 'LRPL') as is_replacement,
    case when is_deleted_tonight then flagged_on end as deletion_date,
    case
        when earliest_later_date is not null then greatest(earliest_later_date, business_date)
    end as next_event_date
from milestones
