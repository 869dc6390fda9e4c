{#
    As dbt's `is_incremental()`, but also for the ephemeral models in front of a table. False in
    unit tests, in `dbt compile` and under plain dbt, where a model reads all of its input.
#}
{% macro is_partial_build() %}
    {{ return(
        execute and model.resource_type == 'model' and flags.WHICH == 'run'
        and not flags.FULL_REFRESH and target.type == 'clearday' and project_name == 'clearday'
    ) }}
{% endmacro %}


{# For the project's hooks. Those of a test would write, and so collide with a build. #}
{% macro is_building() %}
    {{ return(flags.WHICH in ('run', 'build')) }}
{% endmacro %}
