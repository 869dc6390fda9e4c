with breaks as (
    select file_id, service, 1 as break_count, amount_at_stake from {{ ref('fct_book_breaks') }}
)

{{ totals_that_differ(
    'breaks',
    ref('fct_book_match_rates'),
    by=['file_id', 'service'],
    of=['break_count', 'amount_at_stake'],
) }}
