select
    'Book breaks' as title,
    60 as place,
    'books__breaks_sheet' as relation,
    'amount_at_stake desc nulls last, break_id' as sorted_by
