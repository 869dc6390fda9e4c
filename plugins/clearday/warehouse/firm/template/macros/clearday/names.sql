{# Whatever its config says, a model lands only where it cannot replace one of Clearday's. #}

{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- if is_mart(node) -%}
        marts
    {%- else -%}
        firm{{ '_' ~ custom_schema_name | trim if custom_schema_name }}
    {%- endif -%}
{%- endmacro %}


{% macro generate_alias_name(custom_alias_name=none, node=none) -%}
    {%- set alias = default__generate_alias_name(custom_alias_name, node) | trim -%}
    {%- if is_mart(node) and alias != node.name -%}
        {%- do exceptions.raise_compiler_error(
            node.original_file_path ~ ": A mart is named by its file, so it cannot be '"
            ~ alias ~ "'."
        ) -%}
    {%- endif -%}
    {{ alias }}
{%- endmacro %}


{% macro is_mart(node) %}
    {{ return(node.resource_type == 'model' and node.name.startswith(('fct_', 'dim_'))) }}
{% endmacro %}
