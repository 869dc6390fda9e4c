{% set terms = [
    'cusip', 'quantity', 'trade_date', 'settlement_date', 'price', 'settlement_amount',
] %}

with

summaries as (
    select
        items.action_item_id,
        'Accepted trades' as our_title,
        'NSCC''s summary' as their_title,
        {{ terms_of(['quantity', 'amount'], 'computed_') }} as ours,
        {{ terms_of(['quantity', 'amount'], 'reported_') }} as theirs
    from {{ items_of(['nscc_break']) }} as items
    inner join {{ ref('fct_nscc_reconciliation') }} as totals
        on
            (totals.business_date, totals.cusip, totals.file_id)
            = (items.opened_on, items.cusip, items.file_id)
            and (totals.record_number is not distinct from items.record_number)
            and (abs(reported_amount - computed_amount) is not distinct from items.amount_at_stake)
    where totals.is_break
),

answers as (
    select
        items.action_item_id,
        'We sent' as our_title,
        'NSCC returned' as their_title,
        {{ terms_of(terms, 'sent.') }} as ours,
        {{ terms_of(terms, 'last_answer.') }} as theirs
    from {{ items_of(['nscc_pended', 'nscc_house_rejected', 'nscc_terms_differ']) }} as items
    inner join {{ ref('fct_correspondent_trades') }} as sent using (file_id, record_number)
    cross join lateral (
        select * from {{ ref('fct_nscc_trades') }} as returned
        where (answers_file_id, answers_record_number) = (sent.file_id, sent.record_number)
        order by returned.business_date desc, returned.record_number desc
        limit 1
    ) as last_answer
)

{{ stacked('sides', ['summaries', 'answers']) }}
