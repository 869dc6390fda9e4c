{# Replaces the rows of the stale keys, or else all, and notes whether that changed the table. #}
{% macro replace_rows(relation, query, columns, key=none) %}
    {% set tracked = config.meta_get('tracks', []) | join(', ') if is_partial_build() %}
    {% set parts = query.split('/* stale keys */') %}
    {% set is_replaced = is_stale() if key else 'true' %}
    {% set digest = 'hashtextextended(stored::text, 0)' if is_seen_by_readers() else '0' %}

    {% if key %}
        {# Made first, as the ephemeral models in front of its query may name it. #}
        create temporary table stale_keys as
        select {{ key | join(', ') }} from {{ relation }} with no data;
        insert into pg_temp.stale_keys
        {% if parts | length == 3 %}
            {{ parts[0] }} {{ parts[1] }} select distinct {{ key | join(', ') }} from stale;
            {% set query = parts[0] ~ parts[2] %}
        {% else %}
            select {{ key | join(', ') }} from ledger.changed_files;
        {% endif %}
        analyze pg_temp.stale_keys;
    {% endif %}
    create temporary table replaced (lost bigint, digest numeric, gained bigint);
    create temporary table if not exists changed_models (name text) on commit drop;

    {# One statement, so the model may read its own old rows. Counting makes the delete go first. #}
    with
    deleted as (
        delete from {{ relation }} as stored where {{ is_replaced }}
        returning {{ digest }} as row_digest {{ ', ' ~ tracked if tracked }}
    ),
    inserted as (
        insert into {{ relation }} ({{ columns }})
        select {{ columns }} from ({{ query }}
        ) as model
        where (select count(*) from deleted) >= 0
        returning {{ tracked or 1 }}
    )
    {% if tracked %},
        noted as (
            insert into {{ changes(relation) }}
            select {{ tracked }} from deleted union table inserted
        )
    {% endif %}
    insert into pg_temp.replaced
    select count(*), sum(row_digest), (select count(*) from inserted) from deleted;

    {# The new rows are read again only if as many came as went. #}
    insert into pg_temp.changed_models
    select '{{ relation.identifier }}' from pg_temp.replaced
    where lost <> gained or lost > 0 and digest is distinct from (
        select sum({{ digest }}) from {{ relation }} as stored where {{ is_replaced }}
    );

    drop table if exists pg_temp.replaced, pg_temp.stale_keys;
    {% if tracked %} analyze {{ changes(relation) }}; {% endif %}
{% endmacro %}


{# A mart, or a table that a view `mirrors`. The others' rows are not worth comparing. #}
{% macro is_seen_by_readers() %}
    {% set mirrored = [] %}
    {% for node in graph.nodes.values() if node.resource_type == 'model' %}
        {% do mirrored.extend(node.config.meta.get('mirrors', [])) %}
    {% endfor %}
    {{ return(model.schema == 'marts' or model.name in mirrored) }}
{% endmacro %}
