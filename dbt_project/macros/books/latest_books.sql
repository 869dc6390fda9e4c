{# A query: the files of each feed's books of its latest date. #}
{% macro latest_books() %}
    select distinct file_id from {{ ref('int_books') }}
    where (feed, business_date) in (
        select feed, max(business_date) from {{ ref('int_books') }} group by feed
    )
{% endmacro %}


{# How long a service is still compared after a feed's books have last had a row of it. #}
{% macro days_covered() %}{{ return(30) }}{% endmacro %}
