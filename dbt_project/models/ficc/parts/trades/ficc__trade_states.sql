{% set today = latest_business_date() %}
{% set has_expired = 'coalesce(trades.expires_on <= ' ~ today ~ ', false)' %}
{% set near_miss %}
    near.probable_reference
    || coalesce(' (' || nullif(near.probable_transaction_id, near.probable_reference) || ')', '')
    || '. ' || near.probable_reason || ' Agree the terms with the contra, and correct one side.'
{% endset %}

with

trades as not materialized (
    select * from {{ ref('int_trades') }}
),

open_trades as (
    select
        trades.service,
        item.kind,
        trades.participant_id,
        trades.contra_id,
        trades.cusip,
        trades.transaction_id as reference,
        item.amount_at_stake,
        item.opened_on,
        item.deadline,
        item.what_to_do,
        trades.file_id,
        trades.file_name,
        trades.record_number,
        trades.id_use::text as occurrence,
        {{ has_expired }}
        or not {{ is_still_listed('trades.items_age_from', today, 'trades.service') }}
        or item.kind = 'repo_interest_break' and {{ is_over_a_month_old('trades.last_event_date') }}
            as is_old
    from trades
    {{ left_join_near_miss('trades', 'near') }}
    cross join
        lateral (
            values
            (
                'trade_advisory',
                trades.status = 'advisory',
                trades.amount,
                trades.first_event_date,
                least(trades.deletion_date, trades.start_date, trades.settlement_date),
                coalesce(
                    case
                        when {{ has_expired }}
                            then
                                'This advisory''s day has passed. A contra''s cancel leaves no '
                                || 'record, so ask them. If it does not stand, close this item.'
                    end,
                    'This advisory is probably our uncompared trade ' || {{ near_miss }},
                    'Only the contra has submitted this trade. Submit our side, or dispute it.'
                )
            ),
            (
                'trade_uncompared',
                trades.status = 'uncompared',
                trades.amount,
                trades.first_event_date,
                least(trades.deletion_date, trades.start_date, trades.settlement_date),
                coalesce(
                    'This trade is probably the contra''s advisory ' || {{ near_miss }},
                    'The contra has not matched this trade. Agree the terms with them, or '
                    || 'cancel it.'
                )
            ),
            (
                'trade_cancel_requested',
                trades.is_cancel_requested,
                trades.amount,
                trades.last_event_date,
                trades.settlement_date,
                'The contra asked to cancel this trade. A request can be withdrawn with no '
                || 'record, so ask them first. Then cancel our side, or say that it stands.'
            ),
            (
                'trade_terms_missing',
                not (trades.has_terms and trades.has_amounts)
                or trades.status = 'unknown' or trades.lacks_comparison,
                trades.amount,
                trades.first_event_date,
                trades.settlement_date,
                case
                    when trades.lacks_comparison
                        then
                            'FICC has netted this trade, but its comparison, which may change '
                            || 'its money, is in no loaded file. Look for a missing or later file.'
                    when trades.has_terms and trades.status <> 'unknown'
                        then
                            'Positions lack this trade''s money. A trade on yield gets it after '
                            || 'the auction; for any other, look for a missing file.'
                    else
                        'Positions lack all or part of this trade. Load the file that has its '
                        || 'submission.'
                end
            ),
            (
                'repo_interest_break',
                trades.is_interest_break,
                abs(trades.amount - trades.start_amount - trades.repo_interest),
                trades.first_event_date,
                trades.settlement_date,
                'The end amount is not the start amount plus interest. Check rate and amounts.'
            )
        ) as item (kind, is_open, amount_at_stake, opened_on, deadline, what_to_do)
    where
        trades.needs_attention
        -- A trade may settle up to a year before it is first seen.
        and coalesce(trades.items_age_from, 'infinity') >= {{ causes_since() }} - 365
        -- FICC has said that it deletes this advisory, and that night is over.
        and not ({{ has_expired }} and (trades.deletion_date < {{ today }}) is true)
        and item.is_open
),

deleted_trades as (
    select
        service,
        'trade_deleted' as kind,
        participant_id,
        contra_id,
        cusip,
        transaction_id as reference,
        amount as amount_at_stake,
        deleted_on as opened_on,
        least(start_date, settlement_date) as deadline,
        'FICC deleted this trade uncompared, so it will not settle there. Agree the terms with '
        || 'the contra and submit it again, or take it off our books.' as what_to_do,
        file_id,
        file_name,
        record_number,
        id_use::text as occurrence,
        {{ is_over_a_month_old('deleted_on') }} as is_old
    from trades
    where
        deleted_on >= {{ causes_since() }}
        and not exists (
            select from {{ ref('int_trade_records') }} as submissions
            where
                submissions.record_type = '07'
                and not submissions.is_rejected
                and submissions.xref = trades.xref
                and submissions.service = trades.service
                and submissions.participant_id = trades.participant_id
                and (submissions.event_at, submissions.record_number)
                > (trades.deleted_at, trades.deleted_record_number)
            -- Keeps the planner from reading every submission there ever was.
            offset 0  -- noqa: AM09
        )
)

select * from open_trades
union all
select * from deleted_trades
