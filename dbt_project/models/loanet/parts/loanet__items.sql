-- A break is open until its zone is compared again.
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
    breaks.record_number,
    false as is_old,
    null as merged_into
from {{ ref('fct_loan_breaks') }} as breaks
where
    breaks.file_id = any(array(
        select files.file_id from {{ ref('int_loanet_files') }} as files
        where files.next_compare_date is null
    ))
order by breaks.break_id asc, breaks.business_date desc
