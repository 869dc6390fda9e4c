{# Replaces the rows of the stale keys, or else all, and notes what that changed. #}
{% macro replace_rows(relation, query, columns, key=none) %}
    {% set tracked = config.meta_get('tracks', []) | join(', ') if is_partial_build() %}
    {% set is_replaced = is_stale() if key else 'true' %}
    {% set digest = 'hashtextextended(stored::text, 0)' %}

    {% if key %}
        {# In a table, so that the planner can count them. #}
        create temporary table stale_keys as
        select {{ key | join(', ') }} from {{ relation }} with no data;
        insert into pg_temp.stale_keys {{ stale_keys_of(relation, config.get('meta')) }};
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
        insert into {{ relation }} as stored ({{ columns }})
        select {{ columns }} from ({{ query }}
        ) as model
        where (select count(*) from deleted) >= 0
        returning {{ digest if tracked and not key else 0 }} {{ ', ' ~ tracked if tracked }}
    )
    {% if tracked %},
        noted as (
            insert into {{ changes(relation) }}
            select distinct {{ tracked }} from (
                {% if key %}
                    table deleted union all table inserted
                {% else %}
                    (table deleted except all table inserted)
                    union all
                    (table inserted except all table deleted)
                {% endif %}
            ) as lost_or_gained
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
