-- A column that a part leaves out takes its default, so a misspelt one would change figures unseen.
{% set models = [] %}
{% for part in contracts() %}
    {% for service in services_giving(part) %}
        {% do models.append((service ~ '__' ~ part, contracts()[part] | list)) %}
    {% endfor %}
{% endfor %}

{% for model, known in models %}
    select
        '{{ model }}' as model,
        unknown_column
    from (select) as one_row
    left join (select * from {{ ref(model) }} limit 0) as no_rows on true
    cross join lateral (select no_rows.*) as all_null
    cross join json_object_keys(to_json(all_null)) as unknown_column
    where unknown_column != all(array{{ known }})
    {{ 'union all' if not loop.last }}
{% endfor %}
