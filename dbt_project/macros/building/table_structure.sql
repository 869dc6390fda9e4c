{# Columns, indexes and statistics of the tables that `stable_table` keeps. #}

{# The types by column name of the relation, if it exists, and of the query. Checks the contract. #}
{% macro present_and_wanted_columns(relation, query) %}
    {% if config.get('contract').enforced %}
        {% do get_assert_columns_equivalent(query) %}
    {% endif %}
    {% call statement('columns', fetch_result=true) %}
        drop table if exists pg_temp.wanted;
        create temporary table wanted on commit drop as {{ query }}
        with no data;
        select attrelid = 'pg_temp.wanted'::regclass, attname, format_type(atttypid, atttypmod)
        from pg_attribute
        where attrelid in ('pg_temp.wanted'::regclass, to_regclass('{{ relation }}'))
            and attnum > 0 and not attisdropped
        order by attnum
    {% endcall %}
    {% set present, wanted = {}, {} %}
    {% for is_wanted, name, type in load_result('columns').data %}
        {% do (wanted if is_wanted else present).update({adapter.quote(name): type}) %}
    {% endfor %}
    {{ return((present, wanted)) }}
{% endmacro %}


{# Gives the names of the query's columns. #}
{% macro align_columns(relation, query) %}
    {% set present, wanted = present_and_wanted_columns(relation, query) %}
    {% set steps = [] %}
    {% for name, type in wanted.items() if present.get(name) != type %}
        {% do steps.append(
            'alter {0} type {1} using {0}::{1}'.format(name, type) if name in present
            else 'add {0} {1}'.format(name, type)
        ) %}
    {% endfor %}

    {% if not present %}
        {% call statement() %} create table {{ relation }} (like pg_temp.wanted) {% endcall %}
    {% elif steps %}
        {% call beside_the_build() %}
            alter table {{ relation }} {{ steps | join(', ') }}
        {% endcall %}
    {% endif %}
    {% for name in present if name not in wanted %}
        {% call after_the_views() %} alter table {{ relation }} drop {{ name }} {% endcall %}
    {% endfor %}
    {{ return(wanted | list) }}
{% endmacro %}


{# An index is named after its definition, so users' own indexes and unchanged ones are left. #}
{% macro align_indexes(relation) %}
    {% set names = [] %}
    {% call statement('outdated', fetch_result=true) %}
        {% for index in config.get('indexes') or [] %}
            {% set digest = local_md5(tojson(index, sort_keys=true)) %}
            {% set name = relation.identifier[:40] ~ '__' ~ digest[:12] %}
            {% do names.append(name) %}
            create {{ 'unique' if index.unique }} index if not exists {{ name }} on {{ relation }}
            using {{ index.type or 'btree' }} ({{ index.columns | join(', ') }})
            {{ 'where ' ~ index.where if index.where }};
        {% endfor %}
        select indexrelid::regclass::text from pg_index inner join pg_class on oid = indexrelid
        where indrelid = '{{ relation }}'::regclass and relname ~ '__[0-9a-f]{12}$'
            and relname <> all('{ {{ names | join(', ') }} }')
    {% endcall %}
    {% for (name,) in load_result('outdated').data %}
        {% call at_end_of_build() %} drop index {{ name }} {% endcall %}
    {% endfor %}
{% endmacro %}


{# ANALYZE costs the same however little is new, so wait until a table has grown by a quarter. #}
{% macro analyze_grown_tables(schemas, name=none) %}
    do $$
    declare grown regclass;
    begin
        for grown in
            select oid from pg_class
            where relkind = 'r'
                and relnamespace::regnamespace::text in ('{{ schemas | join("', '") }}')
                {% if name %} and relname = '{{ name }}' {% endif %}
                and (
                    reltuples < 0
                    or pg_relation_size(oid) > 1.25 * relpages * current_setting('block_size')::int
                )
        loop
            execute format('analyze %s', grown);
        end loop;
    end $$
{% endmacro %}
