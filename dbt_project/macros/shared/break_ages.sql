{# A query. A spell's first sighting may bring its opening date and age from an earlier build. #}
{% macro break_ages(sightings, is_open='true') %}
    select
        break_id,
        business_date,
        first_value(opened_on) over same_spell as opened_on,
        (first_value(age_days) over same_spell + row_number() over same_spell - 1)::int as age_days
    from {{ sightings }}
    where {{ is_open }}
    window same_spell as (partition by break_id, spell order by business_date)
{% endmacro %}
