name: clearday
profile: clearday

flags:
  send_anonymous_usage_stats: false
  use_colors: false

on-run-start:
  # Just after a load, the planner knows nothing of the new rows.
  - "{{ analyze_grown_tables(['staging', 'ledger']) }}"
  - "{{ create_changes_tables() }}"
  - "{{ create_last_known() }}"

on-run-end:
  - "{{ drop_former_views() }}"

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
