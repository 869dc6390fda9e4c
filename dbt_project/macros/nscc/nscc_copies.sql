{#
    A query: each of `histories`, and whether it `is_copy` of a record that NSCC accepted. The same
    terms are no copy once a record between has undone them, as in a cancel and rebook. An answer
    that cannot be read is taken for the acceptance of the first record that it may be about.
#}
{% macro nscc_copies(histories) -%}
    {%- set is_amendment = nscc_is_amendment() -%}
    with in_rounds as (
        select
            *,
            row_number() over history as place,
            case record_kind
                when 'reversal'
                    then count(*) filter (where may_count and not {{ is_amendment }}) over history
                when 'correction'
                    then
                        count(*) filter (where may_count and {{ is_amendment }}) over history
                        - count(*) filter (where may_count) over same_terms
                else count(*) filter (where may_count and record_kind = 'reversal') over history
            end as round
        from (
            select *, {{ file_stage(nscc_stage(), 'family') }} as file_stage from {{ histories }}
        ) as staged
        window
            history as (partition by family order by {{ order_on_key() }}),
            same_terms as (partition by family, terms order by {{ order_on_key() }})
    )

    select
        *,
        coalesce(house_status, '') <> 'accepted' and (
            bool_or(house_status = 'accepted') over alike
            or may_count and place <> min(place) filter (where is_answer_unread) over alike
        ) is true as is_copy
    from in_rounds
    window alike as (partition by family, terms, round)
{%- endmacro %}
