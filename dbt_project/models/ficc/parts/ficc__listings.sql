select * from (
    values
    ('trades', 'fct_trades'),
    ('trades.events', 'fct_trade_events'),
    ('obligations', 'fct_gsd_obligations'),
    ('rejects', 'fct_trade_rejects')
) as listings (listing, mart)
