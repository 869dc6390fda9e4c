name: clearday
profile: clearday

flags:
  send_anonymous_usage_stats: false
  use_colors: false

on-run-start:
  # Just after a load, the planner knows nothing of the new rows. The last four are small, and
  # misjudged by one file they would have all of staging read first.
  - >-
    {{ keep_as('statistics') }} {{ analyze_grown_tables(['staging', 'ledger']) }};
    analyze ledger.receipts, ledger.loads, ledger.standings, ledger.changed_files
  - "{{ create_last_known() }}"
  - "{{ create_firm_tables() }}"
  # Two models use it, and as their hooks, two threads would replace it at once.
  - "{{ create_id_use_aggregate() }}"

on-run-end:
  - "{{ drop_former_views() }}"

# Nothing here names a service. A model's folder gives its schema: see `generate_schema_name`.
models:
  clearday:
    +materialized: ephemeral
    +persist_docs: {relation: true, columns: true}
