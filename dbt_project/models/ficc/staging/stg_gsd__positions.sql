select
    file_id,
    load_id,
    record_number,
    {% for part in ['next_day_position', 'fail_position', 'next_day_tap'] %}
        coalesce({{ signed_amount(part) }}, 0) as {{ part }},
    {% endfor %}
    cusip
from {{ source('gsd_1019', '20') }}
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected
