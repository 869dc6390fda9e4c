models:
  - name: int_trade_records
    description: >-
      One row per GSD or GCF record about a trade in a loaded file, with the terms that it supplies.
      Rejected records are here too, for the action items.
  - name: int_trade_events
    description: One row per accepted record, with the trade's status and terms just after it.
  - name: int_trades
    description: One row per trade, with all of its state that does not depend on the latest date.
  - name: int_trade_near_misses
    description: >-
      A row for each of an uncompared trade and an advisory that differ in a single term, and have no
      rival. They are a pair until `expires_on`.
