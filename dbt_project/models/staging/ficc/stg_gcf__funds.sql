select
    file_id,
    record_number,
    {% for part in funds_parts() + ['total_funds_obligation', 'forward_mark_collateral'] %}
        {{ signed_amount(part) }} as {{ part }},
    {% endfor %}
    misc_adjustment_reason
from {{ source('gcf_754', '21') }}
where not is_rejected
