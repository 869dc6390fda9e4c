{# What is in a folder `marts` is for users. All else is in the profile's schema, and private. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ 'marts' if node.resource_type == 'model' and 'marts' in node.fqn else target.schema }}
{%- endmacro %}
