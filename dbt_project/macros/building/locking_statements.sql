{#
    Statements that lock readers out. A build is one long transaction, so Clearday takes these out
    of it by their comments: see `warehouse/dbt/sessions.py`. Under plain dbt they run in place.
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


{# One of Clearday's models that is no mart, and so may change in any way. #}
{% macro is_private() %}
    {{ return(is_in_one_transaction() and not model.name.startswith(('fct_', 'dim_'))) }}
{% endmacro %}


{# Frees a name. What reads the relation follows it until replaced, and then the build drops it. #}
{% macro set_aside(relation) %}
    do $$ begin
        execute format(
            'alter table {{ relation }} rename to _%s__former', '{{ relation }}'::regclass::oid
        );
    end $$;
{% endmacro %}
