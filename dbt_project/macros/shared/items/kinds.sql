{# What its kind says of an item. The macros below need this join, which reads the kinds once. #}
{% macro join_kinds() -%}
    cross join (
        select
            jsonb_object_agg(kind, title) as titles,
            jsonb_object_agg(kind, subjects) filter (where subjects is not null) as subjects,
            array_agg(kind) filter (where is_notice) as notices
        from {{ ref('item_kinds') }}
    ) as kinds
{%- endmacro %}


{# A kind that nobody has described is named after its code. #}
{% macro item_title() -%}
    coalesce(kinds.titles ->> kind, upper(left(kind, 1)) || replace(substr(kind, 2), '_', ' '))
{%- endmacro %}


{# The reference, or words for it if it is one of its kind's codes or only the item's own id. #}
{% macro item_subject() -%}
    case
        when reference = action_item_id then '(no reference)'
        when kinds.subjects -> kind is null then reference
        else coalesce(kinds.subjects -> kind ->> reference, replace(reference, '_', ' '))
    end
{%- endmacro %}


{% macro is_notice() -%}
    (kind = any(kinds.notices))
{%- endmacro %}
