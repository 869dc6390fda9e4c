clearday:
  target: warehouse
  outputs:
    # Clearday gives dbt its connections: see the adapter in plugins/dbt. No SQL has this `dbname`.
    warehouse:
      type: clearday
      dbname: warehouse
      schema: intermediate
      threads: 4
    # For dbt without Clearday, on a copy of a warehouse: see docs/building-marts.md.
    plain:
      type: postgres
      host: "{{ env_var('PGHOST') }}"
      port: "{{ env_var('PGPORT', '5432') | as_number }}"
      user: "{{ env_var('PGUSER') }}"
      password: "{{ env_var('DBT_ENV_SECRET_PASSWORD', '') }}"
      dbname: "{{ env_var('PGDATABASE') }}"
      schema: intermediate
      threads: 1
