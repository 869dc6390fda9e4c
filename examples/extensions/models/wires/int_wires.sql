-- One row per wire. The bank's word outranks ours.
select
    *,
    coalesce(their_date, our_date) as value_date,
    coalesce(their_amount, our_amount) as amount,
    their_amount is not null as is_posted,
    their_amount is not null
    and (our_amount, our_date) is distinct from (their_amount, their_date) as is_break
from (
    select
        reference,
        sum(amount) filter (where is_ours) as our_amount,
        max(value_date) filter (where is_ours) as our_date,
        sum(amount) filter (where not is_ours) as their_amount,
        max(value_date) filter (where not is_ours) as their_date,
        (array_agg(file_id order by is_ours, business_date, record_number))[1] as file_id,
        (array_agg(record_number order by is_ours, business_date, record_number))[1] as record_number
    from {{ ref('int_wire_records') }}
    group by reference
) as wires
