{#
    How a model narrows its inputs to the stale keys. In a whole build and in a unit test, they
    leave out nothing. For `verify`, they leave out what is not in its portion.
#}

{# A condition: these expressions, by default the columns of the model's key, are a stale key. #}
{% macro is_stale() %}
    {%- set expressions = varargs -%}
    {%- if is_partial_build() -%}
        ({{ (expressions or config.meta_get('rebuilt_by')) | join(', ') }})
        in (select * from pg_temp.stale_keys)
    {%- elif is_in_portions() -%}
        {%- set key, column = config.meta_get('rebuilt_by'), config.meta_get('portioned_by') -%}
        {%- set place = key.index(column) if expressions | length > 1 else 0 -%}
        {{ is_in_portion(expressions[place] if expressions else column) }}
    {%- else -%}
        true
    {%- endif -%}
{% endmacro %}


{# A condition: some stale key has this value in one of its columns. #}
{% macro is_in_a_stale_key(column) %}
    {%- if is_partial_build() -%}
        {{ column }} in (select stale_keys.{{ column }} from pg_temp.stale_keys)
    {%- elif is_in_portions() and column == config.meta_get('portioned_by') -%}
        {{ is_in_portion(column) }}
    {%- else -%}
        true
    {%- endif -%}
{% endmacro %}


{#
    A condition: the file is that of a stale key, or of one that `which` picks. Unlike a join, it
    reaches the index of each table in a union.
#}
{% macro is_stale_file(file_id='file_id', which='true') -%}
    {%- if is_partial_build() -%}
        {{ file_id }} = any(array(select file_id from pg_temp.stale_keys where {{ which }}))
    {%- else -%}
        {{ is_in_portion(file_id) }}
    {%- endif -%}
{%- endmacro %}


{# The same for a staged record, and a CTE of files that is narrowed already. #}
{% macro is_record_of(files) -%}
    {%- if is_partial_build() or is_in_portions() -%}
        load_id = any(array(select load_id from {{ files }}))
    {%- else -%}
        true
    {%- endif -%}
{%- endmacro %}


{#
    A query, for a model that is refreshed by record: the relation's rows that are stale or new.
    A new file's million records have nothing to replace, so they are not listed as keys.
#}
{% macro rows_to_build(relation) -%}
    select * from {{ relation }}
    {% if is_partial_build() -%}
        {% set is_new = 'file_id in (select file_id from ledger.changed_files)' -%}
        where {{ is_new }}
        union all
        select * from {{ relation }} where {{ is_stale() }} and not {{ is_new }}
    {%- elif is_in_portions() -%}
        where (file_id, record_number) in (
            select file_id, record_number from {{ ref(config.meta_get('records')) }}
            where {{ is_in_portion(config.meta_get('portioned_by')) }}
        )
    {%- endif %}
{%- endmacro %}


{#
    For a model that is refreshed from a date: adds the rows of a model `TABLE__carried`, which
    stand for all the days before `first_stale_date()`.
#}
{% macro union_all_carried(name) -%}
    {%- if is_partial_build() or not execute -%}
        union all select * from {{ ref(name) }}
    {%- endif -%}
{%- endmacro %}


{% macro first_stale_date() -%}
    (select min(business_date) from pg_temp.stale_keys)
{%- endmacro %}
