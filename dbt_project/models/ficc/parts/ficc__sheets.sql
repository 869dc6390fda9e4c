select * from (
    values
    ('Trades', 10, 'ficc__trades_sheet', null, true, 'amount desc nulls last, _trade_id'),
    (
        'GCF breaks', 30, 'ficc__gcf_sheet', 'GCF', false,
        'business_date desc, abs(difference) desc, participant_id, check_name, cusip'
    ),
    (
        'GSD breaks', 40, 'ficc__gsd_sheet', 'GSD', false,
        'business_date desc, abs(difference) desc, participant_id, cycle, check_name, cusip'
    )
) as sheets (title, place, relation, service, is_for_contras, sorted_by)
