{#
    Statements that lock readers out. A build is one long transaction, so Clearday takes these out
    of it by their comments: see `warehouse/dbt_session.py`. Under plain dbt they run in place.
#}

{% macro at_end_of_build() %}
    {% set statements = caller() %}
    {% call statement() %} /* clearday: last */ {{ statements }} {% endcall %}
{% endmacro %}


{# Later still, for what the old views may depend on. #}
{% macro after_the_views() %}
    {% set statements = caller() %}
    {% call statement() %} /* clearday: very last */ {{ statements }} {% endcall %}
{% endmacro %}


{# For what the build needs at once, and does no harm if the build then fails. #}
{% macro beside_the_build() %}
    {% set statements = caller() %}
    {% call statement() %} /* clearday: aside */ {{ statements }} {% endcall %}
{% endmacro %}
