# Clearday gives dbt its connections, so dbt needs only the database's name, which its SQL has.
clearday:
  target: warehouse
  outputs:
    warehouse:
      type: postgres
      dbname: "{{ env_var('CLEARDAY_DBT_DATABASE') }}"
      host: unused
      port: 5432
      user: unused
      password: ""
      schema: intermediate
      threads: 4
