{# A query: the file of each feed's latest book. #}
{% macro latest_books() %}
    select distinct on (feed) file_id from {{ ref('int_books') }}
    order by feed asc, business_date desc
{% endmacro %}


{# A query: the dates of the changed books, and of all after the first of them. #}
{% macro books_from_first_change() %}
    select business_date from {{ changes(ref('int_books')) }}
    union all
    select business_date from {{ ref('int_books') }}
    where business_date > (select min(business_date) from {{ changes(ref('int_books')) }})
{% endmacro %}
