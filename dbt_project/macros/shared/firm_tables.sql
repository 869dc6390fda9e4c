{# Clearday copies the parts that a firm's models give here, so that no mart depends on them. #}
{% macro firm_table(part) -%}
    intermediate.firm_{{ part }}
{%- endmacro %}


{#
    warehouse/firm/parts.py learns the contracts from these tables. A column is added only if it is
    missing, as even `add column if not exists` would wait for every reader.
#}
{% macro create_firm_tables() %}
    {# They keep out what no page could show. #}
    {% set checks = {
        'date': ['is out of range', "{0} between '1900-01-01' and '9999-12-31'"],
        'timestamp': ['is out of range', "{0} between '1900-01-01' and '9999-12-31'"],
        'numeric': ['is out of range', 'abs({0}) < 1e18'],
        'json': ['is no JSON object', "jsonb_typeof({0}::jsonb) = 'object'"],
        'jsonb': ['is no JSON object', "jsonb_typeof({0}) = 'object'"],
    } %}
    {% set indexes = {
        'action_item_id': ['(action_item_id)'],
        'first_item_id': ['(first_item_id)'],
        'business_date': ['(business_date)'],
        'settlement_date': ['(settlement_date)'],
        'reference': ['(reference)', '(upper(reference collate "C"))'],
        'other_references': ['using gin (other_references)'],
    } %}
    create table if not exists intermediate.copied_firm_models (
        model text primary key,
        build_id bigint not null,
        has_failed boolean not null
    );
    do $$ begin
    {% for part in parts_of_firms() %}
        {% set table = firm_table(part) %}
        create table if not exists {{ table }} (model text not null);
        {% for name, stated in contracts()[part].items() %}
            {% set check = checks.get(stated.split()[0]) %}
            if not exists (
                select from pg_attribute where attrelid = '{{ table }}'::regclass and attname = '{{ name }}'
            ) then
                alter table {{ table }} add {{ name }} {{ stated }}
                    {{ checked(name ~ ' ' ~ check[0], check[1].replace('{0}', name)) if check }};
                {% for index in indexes.get(name, []) if 'unique' not in stated %}
                    create index on {{ table }} {{ index }};
                {% endfor %}
            end if;
        {% endfor %}
    {% endfor %}
    end $$
{% endmacro %}


{% macro firm__parts() %}
    {{ return(['doubts']) }}
{% endmacro %}
