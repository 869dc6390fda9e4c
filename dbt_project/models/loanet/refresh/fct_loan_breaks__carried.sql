select
    earlier.break_id,
    earlier.business_date,
    earlier.file_id,
    earlier.opened_on,
    earlier.age_days
from {{ stored('fct_loan_breaks') }} as earlier
where
    earlier.file_id = any(array(
        select files.file_id from {{ ref('int_loanet_files') }} as files
        where
            files.business_date < {{ first_stale_date() }}
            and coalesce(files.next_compare_date >= {{ first_stale_date() }}, true)
    ))
    and not exists (
        select from {{ stored('fct_loan_breaks') }} as later
        where
            later.break_id = earlier.break_id
            and later.business_date > earlier.business_date
            and later.business_date < {{ first_stale_date() }}
    )
