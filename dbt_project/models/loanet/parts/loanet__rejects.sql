select
    'Loanet' as service,
    file_id,
    record_number,
    participant_id,
    contra_id,
    cusip,
    xref as reference,
    coalesce(amount, (
        select max(contracts.amount) from {{ ref('fct_loan_contracts') }} as contracts
        where
            rejects.format = 'loanet-output'
            and contracts.xref = rejects.xref
            and contracts.business_date = rejects.business_date
    )) as amount,
    null as deadline,
    case
        -- A book is replaced whole, or else overtaken by the next compare.
        when
            file_id not in (
                select files.file_id from {{ ref('int_loanet_files') }} as files
                where files.next_compare_date is null
            )
            then null
        when format = 'loanet-output'
            then 'This contract came back unreadable. Ask Loanet to send the whole book again.'
        else
            'This contract failed an edit. See why on the record, correct it and send the '
            || 'whole book again: a new file replaces all of that day''s contracts.'
    end as what_to_do,
    false as is_mended,
    false as is_dropped
from {{ ref('int_loan_rejects') }} as rejects
where business_date >= {{ causes_since() }}
