{{ config(materialized='ephemeral', contract={'enforced': false}) }}

with

nscc_faults as (

    select
        *,
        'bond_without_amount' as kind,
        case {{ setting('nscc_corrections') }}
            when 'add' then 'Reverse it and send it again'
            else 'Send a correction'
        end || ' with first money or net money: the price alone does not say what this trade '
        || 'settles for.' as what_to_do
    from {{ ref('fct_correspondent_trades') }}
    where status = 'live' and settlement_amount is null and house_status is distinct from 'rejected'

    union all

    select
        *,
        'nscc_amendment_unmatched' as kind,
        format(
            'This %s found no live trade to act on, and counts in the position as it stands. %s',
            record_kind,
            case
                when xref is null then 'It has no control number: check that its trade was sent.'
                else 'Check its control number, or load the file that has its original.'
            end
        ) as what_to_do
    from {{ ref('fct_correspondent_trades') }}
    where is_unmatched and business_date >= {{ latest_business_date() }} - {{ days_listed() }}

),

nscc_items as (

    select
        -- One record can be both items.
        case trades.kind
            when 'bond_without_amount'
                then {{ stable_id('files.sha256', 'files.file_name', 'trades.record_number') }}
            else {{ stable_id(
                'files.sha256', 'files.file_name', 'trades.record_number', 'trades.kind'
            ) }}
        end as action_item_id,
        'NSCC' as service,
        trades.kind,
        trades.submitter_id as participant_id,
        {{ correspondent_contra() }} as contra_id,
        trades.cusip,
        coalesce(trades.xref, trades.file_name) as reference,
        trades.settlement_amount as amount_at_stake,
        trades.business_date as opened_on,
        null::int as age_days,
        trades.settlement_date as deadline,
        trades.what_to_do,
        trades.file_id,
        trades.file_name,
        trades.record_number
    from nscc_faults as trades
    inner join {{ ref('stg_ledger__loaded_files') }} as files on trades.file_id = files.file_id

),

-- A break is open until its zone is compared again.
loan_breaks as (

    select distinct on (breaks.break_id)
        breaks.break_id as action_item_id,
        'Loanet' as service,
        'loan_' || breaks.break_type as kind,
        breaks.participant_id,
        breaks.contra_id,
        breaks.cusip,
        coalesce(breaks.our_xref, breaks.break_id) as reference,
        breaks.amount_at_stake,
        breaks.opened_on,
        breaks.age_days,
        null::date as deadline,
        case
            when breaks.break_type = 'we_know'
                then 'The contra does not have this contract. Have them book it, or close ours.'
            when breaks.break_type = 'they_know'
                then 'The contra has a contract that we do not. Book it, or have them close it.'
            when breaks.break_type = 'not_returned'
                then 'We sent this contract and the compare left it out. Ask Loanet why.'
            when breaks.differing_fields = '{}'
                then 'The compared terms agree, yet Loanet did not match them. Ask Loanet why.'
            else format(
                'Agree the %s with the contra.',
                {{ in_words("array_to_string(breaks.differing_fields, ', ')") }}
            )
        end as what_to_do,
        breaks.file_id,
        breaks.file_name,
        breaks.record_number
    from {{ ref('fct_loan_breaks') }} as breaks
    where
        breaks.file_id = any(array(
            select files.file_id from {{ ref('int_loanet_files') }} as files
            where files.next_compare_date is null
        ))
    order by breaks.break_id asc, breaks.business_date desc

)

select * from nscc_items
union all
select * from loan_breaks
