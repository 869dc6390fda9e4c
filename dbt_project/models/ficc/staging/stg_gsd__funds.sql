{% for source_name, record_type in [('gsd_1018', '50'), ('gsd_1019', '21')] %}
    {% set fields = mro_fields(source_name ~ '__' ~ record_type) %}
    select
        file_id,
        load_id,
        record_number,
        {% for part in gsd_funds_parts() + ['total_funds_obligation'] %}
            {% if 'overflow_' ~ part in fields %}
                case
                    when overflow_{{ part }} != 0 or {{ part }} is null
                        then {{ signed_amount('overflow_' ~ part) }}
                    else {{ signed_amount(part) }}
                end as {{ part }},
            {% else %}
                {{ signed_amount(part) }} as {{ part }},
            {% endif %}
        {% endfor %}
        misc_adjustment_reason
    from {{ source(source_name, record_type) }}
    inner join {{ loaded_file_ids() }} as files using (load_id)
    where not is_rejected
    {{ 'union all' if not loop.last }}
{% endfor %}
