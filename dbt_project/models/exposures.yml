# The dashboards are declared in plugins/clearday/dashboards/pages.
exposures:
  - name: morning
    label: Morning
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-morning/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_action_items')
      - ref('fct_feed_arrivals')
      - ref('fct_files')
      - ref('fct_funds_settlement')

  - name: trades
    label: Trades
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-trades/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_action_items')
      - ref('fct_files')
      - ref('fct_trade_events')
      - ref('fct_trade_rejects')
      - ref('fct_trades')

  - name: positions_and_funds
    label: Positions and funds
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-positions-and-funds/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_files')
      - ref('fct_funds_settlement')
      - ref('fct_gcf_reconciliation')
      - ref('fct_net_positions')

  - name: cost_basis
    label: Cost basis
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-cost-basis/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_cost_basis_transfers')
      - ref('fct_files')

  - name: stock_loan
    label: Stock loan
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-stock-loan/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_files')
      - ref('fct_loan_breaks')

  - name: data_quality
    label: Data quality
    type: dashboard
    url: http://127.0.0.1:8088/superset/dashboard/clearday-data-quality/
    owner: {name: Clearday}
    depends_on:
      - ref('fct_feed_arrivals')
      - ref('fct_files')
      - ref('fct_findings')
