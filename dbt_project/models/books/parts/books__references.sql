{{ config(meta={'mirrors': ['fct_book_breaks']}) }}

{{ references_in(
    ref('fct_book_breaks'), ['reference'], 'book_break',
    contra_id='coalesce(their_contra_id, our_contra_id)', status='break_type',
    cusip='coalesce(their_cusip, our_cusip)', amount='amount_at_stake',
) }}
