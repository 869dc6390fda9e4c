with ours as (select * from {{ ref('fct_book_breaks') }} where our_row_count > 0)

{{ links_to_nothing('ours', '', ref('stg_book__rows')) }}
