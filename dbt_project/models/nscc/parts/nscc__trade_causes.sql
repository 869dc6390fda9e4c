with

trades as not materialized (
    select * from {{ ref('nscc__trades') }}
),

-- A trade and its reversal cancel, unless only one of them has an amount.
unpriced as not materialized (

    select * from trades
    where amount is null and case
        when status = 'reversed'
            then exists (
                select from {{ ref('nscc__trades') }} as reversals
                where
                    reversals.file_id = trades.ended_by_file_id
                    and reversals.record_number = trades.ended_by_record_number
                    and reversals.amount is not null
                offset 0  -- noqa: AM09
            )
        when status = 'reversal' and not is_unmatched
            then exists (
                select from {{ ref('nscc__trades') }} as reversed
                where
                    reversed.ended_by_file_id = trades.file_id
                    and reversed.ended_by_record_number = trades.record_number
                    and reversed.amount is not null
                offset 0  -- noqa: AM09
            )
        else status <> 'superseded'
    end

)

{% set reference = 'coalesce(reference, execution_id, file_name)' %}
{% set advice %}
    case
        when not is_ours then 'NSCC gave this trade no amount. Ask NSCC what it settles for.'
        else case {{ setting('nscc_corrections') }}
            when 'add' then 'Reverse it and send it again'
            else 'Send a correction'
        end || ' with first money or net money: the price alone does not say what this trade '
        || 'settles for.'
    end
{% endset %}

select
    {{ nscc_cause_in(
        'unpriced',
        action_item_id=nscc_item_id('unpriced'),
        kind="'bond_without_amount'",
        reference=reference,
        deadline='settlement_date',
        what_to_do=advice,
        doubt="format('A trade in %s has no amount (%s, record %s).', cusip, file_name, record_number)",
        settlement_dates='array[settlement_date]',
    ) }}
from unpriced

union all

{% set advice %}
    format(
        'This %s found no live trade to act on, and counts in the position as it stands. %s',
        record_kind,
        case
            when not is_ours then 'Load the UTC file that has its trade, or ask NSCC which it is.'
            when reference is null then 'It has no control number: check that its trade was sent.'
            else 'Check its control number, or load the file that has its original.'
        end
    )
{% endset %}

{# NSCC can hardly amend what it did not take, but only its answer will tell. #}
{% set standing %}
    case
        when not is_accepted and exists (
            select from {{ ref('fct_correspondent_trades') }} as sent
            where
                sent.xref = trades.reference
                and sent.trade_date = trades.trade_date
                and sent.house_status <> 'accepted'
            offset 0
        ) then 'incomplete'
        else 'estimated'
    end
{% endset %}

-- The street's reversals need name no trade.
select
    {{ nscc_cause_in(
        'trades',
        action_item_id=nscc_item_id('trades', "'nscc_amendment_unmatched'"),
        kind="'nscc_amendment_unmatched'",
        reference=reference,
        amount_at_stake='amount',
        deadline='settlement_date',
        what_to_do=advice,
        doubt="format('A %s finds no trade, and counts as it stands (%s, record %s).', record_kind, file_name, record_number)",
        standing=standing,
        settlement_dates='array[settlement_date]',
    ) }}
from trades
where is_unmatched and (is_ours or record_kind = 'correction')

union all

select
    {{ nscc_cause(
        action_item_id=file_item_id('later', 'earlier.sha256 || earlier.file_name'),
        participant_id='repeats.participant_id',
        doubt="format('%s repeats %s of the records of %s, and each copy counts.', later.file_name, repeats.record_count, earlier.file_name)",
        settlement_dates='array[repeats.settlement_date]',
        file_id='later.file_id',
    ) }}
from {{ ref('int_nscc_repeats') }} as repeats
{{ join_later_and_earlier('file_id', 'repeats.file_id', 'repeats.earlier_file_id') }}
where repeats.is_unsettled
