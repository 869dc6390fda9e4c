-- What we instructed and what the bank posted, in one shape. What we receive is positive.
select
    true as is_ours,
    reference,
    value_date,
    case direction when 'O' then -amount else amount end as amount,
    business_date,
    file_id,
    record_number
from {{ accepted('wires', 'wire') }} as instructions

union all

select false, customer_reference, posted_on, posted_amount, business_date, file_id, record_number
from {{ accepted('wires-statement', 'posting') }} as postings
