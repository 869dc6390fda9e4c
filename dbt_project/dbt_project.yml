name: clearday
profile: clearday

flags:
  send_anonymous_usage_stats: false
  use_colors: false

# Just after a load, the planner knows nothing of the new rows.
on-run-start:
  - "{{ analyze_grown_tables(['staging', 'ledger']) }}"
  - create schema if not exists intermediate

models:
  clearday:
    staging:
      +materialized: ephemeral
    intermediate:
      +materialized: stable_table
      +schema: intermediate
    marts:
      +materialized: stable_table
      +schema: marts
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
