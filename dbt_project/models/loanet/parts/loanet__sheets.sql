select
    'Loan breaks' as title,
    20 as place,
    'loanet__breaks_sheet' as relation,
    'Loanet' as service,
    true as is_for_contras,
    'amount_at_stake desc nulls last, break_id' as sorted_by
