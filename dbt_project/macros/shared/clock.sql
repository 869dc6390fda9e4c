{# Only views may use these: a stored value would go stale. #}

{# The business marts' "today". #}
{% macro latest_business_date() -%}
    (select max(business_date) from {{ ref('stg_ledger__loaded_files') }})
{%- endmacro %}


{# A macro, so that a unit test can stop the clock. #}
{% macro now() -%}
    now()
{%- endmacro %}


{% macro today_in_new_york() -%}
    ({{ now() }} at time zone 'America/New_York')::date
{%- endmacro %}


{# The latest day whose night is over, which it is at 06:00. items/review.py watches that hour. #}
{% macro last_night_that_is_over() -%}
    (({{ now() }} at time zone 'America/New_York') - interval '30 hours')::date
{%- endmacro %}
