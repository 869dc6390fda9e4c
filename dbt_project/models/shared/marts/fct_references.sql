{{ config(
    materialized='stable_view',
    meta={'mirrors': [
        'int_trade_events', 'fct_trade_rejects', 'fct_gsd_obligations', 'fct_correspondent_trades',
        'fct_nscc_trades', 'int_cbrs_transfers', 'fct_book_breaks', 'fct_loan_contracts',
    ]},
) }}

{{ union_of_services('references') }}
