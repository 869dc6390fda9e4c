{# A file with more rejects than this has one fault, and is one action item. #}
{% macro most_rejects_listed() %}{{ return(1000) }}{% endmacro %}


{#
    A cause `is_old` once it is past its kind's time limit, which for most is this one. That takes
    only notices, and causes from before `desk.items_from`, off the list: see `item_causes`.
#}
{% macro is_over_a_month_old(day, today=none) -%}
    {{ day }} < {{ today or latest_business_date() }} - {{ days_listed() }}
{%- endmacro %}


{% macro days_listed() %}{{ return(30) }}{% endmacro %}


{# The first day whose causes are listed whatever their kind, notices aside. #}
{% macro listed_since() -%}
    least({{ latest_business_date() }} - {{ days_listed() }}, {{ setting('items_from') }}::date)
{%- endmacro %}


{#
    Earlier causes need not be worked out. It reaches back to the oldest item in the register, so
    that one which ages out is told from one whose cause has gone.
#}
{% macro causes_since() -%}
    least({{ listed_since() }}, (select min(opened_on) from {{ source('ledger', 'items') }}))
{%- endmacro %}


{# The same for one kind of notice, which `desk.items_from` does not keep. #}
{% macro notices_since(kind) -%}
    least(
        {{ latest_business_date() }} - {{ days_listed() }},
        (select min(opened_on) from {{ source('ledger', 'items') }} where kind = '{{ kind }}')
    )
{%- endmacro %}


{# Null unless the cause is old, and from before the list began. #}
{% macro why_it_is_before_the_list(is_old, opened_on) -%}
    case when {{ is_old }} and {{ opened_on }} < {{ setting('items_from') }}::date then format(
        'Its cause is still there. It arose before %s (desk.items_from), and its time is up.',
        {{ setting('items_from') }}
    ) end
{%- endmacro %}
