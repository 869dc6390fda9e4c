{# What a book and a clearing house both say of a trade. #}
{% macro book_terms() %}
    {{ return([
        'side', 'cusip', 'quantity', 'amount', 'trade_date', 'settlement_date', 'contra_id',
        'start_date', 'start_amount',
    ]) }}
{% endmacro %}


{# Those that add up over rows or trades. Each of the others must be the same in all. #}
{% macro added_book_terms() %}
    {{ return(['quantity', 'amount', 'start_amount']) }}
{% endmacro %}


{% macro listed_book_terms() %}
    {{ return(book_terms() | reject('in', added_book_terms()) | list) }}
{% endmacro %}


{# Those that are compared only if the book gives them for some trade of the service. #}
{% macro optional_book_terms() %}
    {{ return(['trade_date', 'contra_id', 'start_date', 'start_amount']) }}
{% endmacro %}


{# Without regard to leading zeros: a number has four digits or more, and a name has none. #}
{% macro firm_number(id) -%}
    case
        when ltrim({{ id }}, '0123456789') = '' then {{ nscc_participant(id) }}
        else ltrim({{ id }}, '0')
    end
{%- endmacro %}


{# A term as it is compared: null if `books` does not give it. #}
{% macro if_given(term, value) -%}
    {%- if term in optional_book_terms() -%}
        case when books.has_{{ term }} then {{ value }} end
    {%- else -%}
        {{ value }}
    {%- endif -%}
{%- endmacro %}


{# A condition: two arrays hold different values. One of nulls alone, on the right, is unknown. #}
{% macro values_differ(ours, theirs) -%}
    case
        when cardinality({{ ours }}) = 1 and cardinality({{ theirs }}) = 1
            then {{ theirs }}[1] is not null and {{ ours }}[1] is distinct from {{ theirs }}[1]
        else
            cardinality(array_remove({{ theirs }}, null)) > 0 and (
                exists (select unnest({{ ours }}) except select unnest({{ theirs }}))
                or exists (select unnest(array_remove({{ theirs }}, null)) except select unnest({{ ours }}))
            )
    end
{%- endmacro %}


{# The one of an array's values to show: if there are several, one that the other array lacks. #}
{% macro telling_value(values, others) -%}
    case when cardinality({{ values }}) > 1 then coalesce(
        (select unnest({{ values }}) except select unnest({{ others }}) order by 1 limit 1),
        (select unnest({{ values }}) order by 1 limit 1)
    ) else {{ values }}[1] end
{%- endmacro %}


{# A condition: two texts have the same characters, in any order. #}
{% macro is_anagram(one, other) -%}
    array(select string_to_table({{ one }}, null) order by 1)
    = array(select string_to_table({{ other }}, null) order by 1)
{%- endmacro %}


{# A digest of a break's terms but some, with a side as its direction. #}
{% macro digest_of_terms(terms, but) -%}
    hash_record_extended(row(
        {%- for term in terms if term not in but -%}
            {{ direction(term) if term == 'side' else term }}{{ ', ' if not loop.last }}
        {%- endfor -%}
    ), 0)
{%- endmacro %}
