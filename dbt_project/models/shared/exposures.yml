# Generated from the dashboards by `make docs`.
exposures:
- name: morning
  label: Morning
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-morning/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_dates')
  - ref('dim_today')
  - ref('fct_action_items')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_payment_reasons')
  - ref('fct_payments')
- name: items
  label: Items
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-items/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_action_items')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_item_closings')
- name: trades
  label: Trades
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-trades/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_action_items')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_references')
  - ref('fct_trade_events')
  - ref('fct_trade_rejects')
  - ref('fct_trades')
- name: positions_and_funds
  label: Positions and funds
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-positions-and-funds/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_ficc_checks')
  - ref('fct_files')
  - ref('fct_funds_settlement')
  - ref('fct_gsd_fails')
  - ref('fct_gsd_funds')
  - ref('fct_net_positions')
  - ref('fct_payment_reasons')
  - ref('fct_payments')
- name: house_answers
  label: House answers
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-house-answers/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_action_items')
  - ref('fct_builds')
  - ref('fct_correspondent_trades')
  - ref('fct_cost_basis_transfers')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_nscc_obligations')
  - ref('fct_nscc_reconciliation')
- name: cost_basis
  label: Cost basis
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-cost-basis/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_builds')
  - ref('fct_cost_basis_transfers')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
- name: stock_loan
  label: Stock loan
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-stock-loan/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_item_kinds')
  - ref('dim_today')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_loan_breaks')
- name: book_breaks
  label: Book breaks
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-book-breaks/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_item_kinds')
  - ref('dim_today')
  - ref('fct_book_breaks')
  - ref('fct_book_match_rates')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
- name: data_quality
  label: Data quality
  type: dashboard
  url: http://127.0.0.1:8088/superset/dashboard/clearday-data-quality/
  owner:
    name: Clearday
  depends_on:
  - ref('dim_today')
  - ref('fct_builds')
  - ref('fct_feed_arrivals')
  - ref('fct_files')
  - ref('fct_findings')
