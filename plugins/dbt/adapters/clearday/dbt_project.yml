# dbt asks each adapter for a project. This one has no macros but PostgreSQL's.
name: dbt_clearday
