{# A query: the loaded 1018s, 1019s and 754s. An empty one may be of another kind, so it says nothing. #}
{% macro funds_files() -%}
    select *, {{ service_of('format') }} as service
    from {{ ref('stg_ledger__loaded_files') }}
    where format in ('gsd-1018', 'gsd-1019', 'gcf-754') and is_format_certain
{%- endmacro %}


{# No two settlement days are more days apart. #}
{% macro longest_closing() %}{{ return(7) }}{% endmacro %}
