select * from (
    values
    ('correspondent_trades', 'fct_correspondent_trades'),
    ('nscc_trades', 'fct_nscc_trades')
) as listings (listing, mart)
