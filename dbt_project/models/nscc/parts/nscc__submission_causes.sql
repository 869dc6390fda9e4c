with

copies as materialized (

    select * from {{ source('ledger', 'files') }}
    where
        status = 'duplicate'
        and format = 'nscc-03701'
        and business_date not in (
            select days.business_date from {{ ref('int_nscc_days') }} as days
            where days.is_complete
        )

),

unaccepted as not materialized (

    select
        *,
        case when {{ nscc_is_amendment() }} then record_kind else 'trade' end as what,
        business_date in (
            select days.business_date from {{ ref('int_nscc_days') }} as days
            where days.has_cts
        ) and {{ has_own_summary('records') }} and not exists (
            select from {{ ref('fct_nscc_reconciliation') }} as totals
            where
                totals.trade_date = records.trade_date
                and totals.cusip = records.cusip
                and totals.participant_id = records.participant_id
                and {{ is_correspondent_market() }}
                and (totals.is_break or not totals.is_checked)
        ) as summary_agrees,
        -- The same file on a later day is set aside, though NSCC may take its records this time.
        (
            select min(copies.file_name) from copies
            where
                copies.duplicate_of = records.file_id
                and copies.business_date > records.business_date
        ) as sent_again_in
    from {{ ref('int_nscc_unaccepted') }} as records
    where not is_made_good

),

restated as not materialized (

    select
        *,
        {{ nscc_participant('submitter_id') }} as participant_id,
        {{ nscc_participant(correspondent_contra()) }} as contra_id
    from {{ ref('fct_correspondent_trades') }}
    where differing_terms is not null and status in ('live', 'reversal')

),

open_rejects as not materialized (

    select * from {{ ref('int_nscc_own_rejects') }}
    where mended_by_file_id is null

),

-- NSCC's answers that no sound record of ours claims. One index probe for each control number.
unclaimed as (

    select
        keys.xref as key_xref,
        answers.*
    from (select distinct xref from open_rejects) as keys
    cross join
        lateral (
            select
                record_kind <> 'original' as is_of_amendment,
                max(business_date) as answered_on,
                max(business_date) filter (where {{ is_street_trade() }}) as accepted_on
            from {{ ref('fct_nscc_trades') }}
            where
                coalesce(client_order_id, '') = keys.xref
                and answers_file_id is null
                and {{ is_correspondent_market() }}
            group by record_kind <> 'original'
        ) as answers

),

own_rejects as not materialized (

    select
        rejects.*,
        (unclaimed.answered_on >= rejects.business_date) is true as is_answered,
        (unclaimed.accepted_on >= rejects.business_date) is true
        or rejects.xref is null and exists (
            select from {{ ref('fct_nscc_trades') }} as answers
            where
                coalesce(answers.client_order_id, '') = ''
                and (answers.trade_date, answers.cusip, answers.side, answers.quantity)
                = (rejects.trade_date, rejects.cusip, rejects.side, rejects.quantity)
                and {{ is_correspondent_market() }}
                and {{ is_street_trade() }}
            offset 0  -- noqa: AM09
        ) as is_accepted
    from open_rejects as rejects
    -- Full, so that it is never a nested loop, however few rejects the planner expects.
    full join unclaimed
        on rejects.xref = unclaimed.key_xref and rejects.is_amendment = unclaimed.is_of_amendment
    where coalesce(rejects.file_name, '') <> ''

)

{% set advice %}
    format(
        case house_status
            when 'rejected' then 'NSCC rejected this %s for: %s. '
            when 'pended' then 'NSCC is holding this %s for: %s. It counts in no position meanwhile. '
            else 'NSCC''s output does not have this %s, so it counts in no position. '
        end,
        what, house_reason
    )
    || case when what <> 'trade' then 'The trade stands as it was. ' else '' end
    || case
        when {{ nscc_answer_is_unread('xref') }} then {{ nscc_wait_for_answer() }}
        when house_status = 'rejected' then 'Mend it and send it again.'
        when house_status = 'pended' then 'Ask NSCC what it needs.'
        else 'Look for a missing UTC file, then ask NSCC before you send it again.'
    end
{% endset %}
{% set doubt %}
    case
        when sent_again_in is not null then format(
            'The %s %s was sent again in %s, and NSCC may accept it this time.',
            what, coalesce(xref, 'in ' || cusip), sent_again_in
        )
        when house_status = 'not_returned' and not summary_agrees then format(
            'NSCC has not returned the %s %s (%s, record %s), and no summary agrees without it.',
            what, coalesce(xref, 'in ' || cusip), file_name, record_number
        )
    end
{% endset %}

select
    {{ nscc_cause_in(
        'unaccepted',
        action_item_id=nscc_item_id('unaccepted', 'unaccepted.house_status'),
        kind="'nscc_' || replace(house_status, 'rejected', 'house_rejected')",
        reference='coalesce(xref, file_name)',
        amount_at_stake='settlement_amount',
        deadline='settlement_date',
        what_to_do=advice,
        doubt=doubt,
        settlement_dates='settlement_dates',
    ) }}
from unaccepted

union all

{% set at_stake %}
    case
        when differing_terms <@ '{quantity, price, amount}'
            then greatest(
                abs(house_amount - settlement_amount),
                round(abs(house_quantity - quantity) * settlement_amount / nullif(quantity, 0), 2)
            )
        else greatest(house_amount, settlement_amount)
    end
{% endset %}
{% set advice %}
    format(
        'NSCC accepted this record with another %s: %s for %s, to settle on %s with %s. We sent %s '
        || 'for %s, to settle on %s with %s. NSCC''s terms count. If they are wrong, send a correction.',
        {{ in_words("replace(array_to_string(differing_terms, ', '), '_id', '')") }},
        house_quantity,
        coalesce({{ with_commas('house_amount') }}, 'an unknown sum'),
        to_char(house_settlement_date, 'YYYY-MM-DD'),
        coalesce(house_contra_id, contra_id),
        quantity,
        coalesce({{ with_commas('settlement_amount') }}, 'an unknown sum'),
        to_char(settlement_date, 'YYYY-MM-DD'),
        contra_id
    )
{% endset %}

select
    {{ nscc_cause_in(
        'restated',
        action_item_id=nscc_item_id('restated', "'nscc_terms_differ'"),
        kind="'nscc_terms_differ'",
        reference='coalesce(xref, file_name)',
        amount_at_stake=at_stake,
        deadline='least(settlement_date, house_settlement_date)',
        what_to_do=advice,
    ) }}
from restated

union all

{% set advice %}
    case
        when is_accepted
            then
                'This record failed an edit, yet NSCC accepted it: do not send it again. It counts '
                || 'as NSCC returned it. To clear this, relax the edit and replay the file.'
        when {{ nscc_answer_is_unread('xref') }}
            then 'This record failed an edit. ' || {{ nscc_wait_for_answer() }}
        else 'This record failed an edit. See why on the record, correct it and send it again.'
    end
{% endset %}
{# NSCC's edits are not ours, so until it has spoken it may have the trade. #}
{% set is_awaited %}
    business_date not in (
        select days.business_date from {{ ref('int_nscc_days') }} as days where days.is_complete
    )
{% endset %}
{% set doubt %}
    case
        when {{ is_awaited }} and not is_answered and not is_accepted then format(
            'Record %s of %s failed our edits and is left out, but NSCC may accept it.',
            record_number, file_name
        )
    end
{% endset %}

select
    {{ nscc_cause_in(
        'own_rejects',
        action_item_id=nscc_item_id('own_rejects'),
        kind="'rejected_record'",
        reference='coalesce(xref, file_name)',
        amount_at_stake='settlement_amount',
        deadline='settlement_date',
        what_to_do=advice,
        doubt=doubt,
        settlement_dates='case when is_date_sound then array[settlement_date] else '
        ~ nscc_days_in_doubt('own_rejects.business_date') ~ ' end',
    ) }}
from own_rejects

union all

select
    {{ nscc_cause(
        action_item_id=file_item_id('files', 'null'),
        doubt="format('%s records of %s failed our edits and are left out, but NSCC may accept them.', records_rejected, file_name)",
        settlement_dates=nscc_days_in_doubt('files.business_date'),
        file_id='file_id',
    ) }}
from {{ source('ledger', 'files') }} as files
where
    status = 'loaded'
    and format = 'nscc-03701'
    and records_rejected > {{ most_rejects_listed() }}
    and {{ is_awaited }}
