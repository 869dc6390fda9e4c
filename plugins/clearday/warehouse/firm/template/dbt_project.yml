# The project of a firm's own models. Clearday writes this folder anew for every run.
name: firm
profile: clearday

model-paths: [models, clearday]

flags:
  send_anonymous_usage_stats: false
  use_colors: false
  require_ref_searches_node_package_before_root: true

models:
  firm:
    +materialized: stable_table
    +persist_docs: {relation: true, columns: true}
