name: clearday
profile: clearday

flags:
  send_anonymous_usage_stats: false
  use_colors: false

on-run-start:
  # Just after a load, the planner knows nothing of the new rows. The last four are small, and
  # misjudged by one file they would have all of staging read first.
  - >-
    {% if is_building() %} {{ analyze_grown_tables(['staging', 'ledger']) }};
    analyze ledger.receipts, ledger.loads, ledger.standings, ledger.changed_files {% endif %}
  - "{{ create_last_known() if is_building() }}"
  - "{{ create_firm_tables() if is_building() }}"
  # Two models use it, and as their hooks, two threads would replace it at once.
  - "{{ create_id_use_aggregate() if is_building() }}"

# Nothing here names a service. A model's folder gives its schema: see `generate_schema_name`.
models:
  clearday:
    +materialized: ephemeral
    +persist_docs: {relation: true, columns: true}
