select
    file_id,
    load_id,
    record_number,
    {% for part in funds_parts() + ['total_funds_obligation', 'forward_mark_collateral'] %}
        {{ signed_amount(part) }} as {{ part }},
    {% endfor %}
    misc_adjustment_reason
from {{ source('gcf_754', '21') }}
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected
