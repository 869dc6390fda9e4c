select
    'NSCC breaks' as title,
    50 as place,
    'nscc__breaks_sheet' as relation,
    'NSCC' as service,
    'business_date desc, participant_id, cusip, trade_date, settlement_date, market' as sorted_by
