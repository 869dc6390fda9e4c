{# False in a full rebuild, in unit tests and under plain dbt, where a model reads all of its input. #}
{% macro is_partial_build() %}
    {{ return(
        execute and model.resource_type == 'model' and env_var('CLEARDAY_PARTIAL_BUILD', '') == '1'
    ) }}
{% endmacro %}


{# Marks a statement that Clearday keeps for the partial builds to come, and does not run now. #}
{% macro keep_as(name) -%}
    {%- if execute and env_var('CLEARDAY_PARTIAL_BUILD', '') == '1' -%}
        /* clearday: keep as {{ name }} */
    {%- endif -%}
{%- endmacro %}
