-- A firm's rows meet these checks as they are copied. Those of Clearday's services are never copied.
{% set checks = [] %}
{% for part, columns in contracts().items() %}
    {% for stated in columns.values() %}
        {% for fault, condition in modules.re.findall('constraint "(.+)" check (\\(.+\\))', stated) %}
            {% do checks.append((part, fault, condition)) %}
        {% endfor %}
    {% endfor %}
{% endfor %}

{% for part, fault, condition in checks %}
    select
        '{{ part }}' as part,
        '{{ fault }}' as fault,
        to_json(part_rows) as part_row
    from ({{ union_of_services(part, with_firms=false) }}) as part_rows
    where not {{ condition }}
    {{ 'union all' if not loop.last }}
{% endfor %}
