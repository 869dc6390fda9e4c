{#
    A query: the sign that a column usually has, for each book and side among `book_rows`. Each
    reference votes with its total, so that a cancel and its trade cast no vote between them.
#}
{% macro usual_signs(book_rows, column) %}
    select
        file_id,
        side,
        coalesce(nullif(sign(sum(sign(total))), 0), nullif(sign(sum(total)), 0), 1)
            as usual_{{ column }}_sign
    from (
        select
            file_id,
            side,
            case when not bool_and(is_cancelled) then sum({{ column }}_sign * {{ column }}) end as total
        from {{ book_rows }}
        group by file_id, side, reference, case when reference is null then record_number end
    ) as votes
    group by file_id, side
{% endmacro %}
