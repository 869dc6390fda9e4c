# Clearday sets these variables while dbt runs, and libpq's own (PGSSLMODE and so on) for the rest.
clearday:
  target: warehouse
  outputs:
    warehouse:
      type: postgres
      host: "{{ env_var('PGHOST') }}"
      port: "{{ env_var('PGPORT', '5432') | as_number }}"
      dbname: "{{ env_var('PGDATABASE') }}"
      user: "{{ env_var('PGUSER') }}"
      password: "{{ env_var('DBT_ENV_SECRET_PASSWORD', '') }}"
      application_name: clearday-dbt
      schema: intermediate
      threads: 4
