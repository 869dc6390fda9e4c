select
    value_date as business_date,
    'wires' as topic,
    format('Wires: %s of %s posted', count(*) filter (where is_posted), count(*)) as line,
    bool_or(is_break or not is_posted) as needs_attention
from {{ ref('int_wires') }}
group by value_date
