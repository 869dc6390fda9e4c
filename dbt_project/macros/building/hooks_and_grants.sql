{# What `stable_table` and `stable_view` do around a model's SQL. A firm's project has them too. #}

{# Clearday's models share one transaction. Each of a firm's has its own. #}
{% macro is_in_one_transaction() %}
    {{ return(project_name == 'clearday') }}
{% endmacro %}


{# dbt commits before a hook with `transaction: false`, so among ours that runs as any other. #}
{% macro run_pre_hooks() %}
    {% if is_in_one_transaction() %}
        {% do run_hooks_in_place(pre_hooks) %}
    {% else %}
        {{ run_hooks(pre_hooks, inside_transaction=false) }}
        {{ run_hooks(pre_hooks) }}
    {% endif %}
{% endmacro %}


{# A view of ours is made only at the end of the build, and so these wait for it. #}
{% macro run_post_hooks_and_commit(relation) %}
    {% set grants = config.get('grants') or {} %}
    {% set waits = is_in_one_transaction() and relation.is_view %}
    {% if waits and grants and not relation_kind(relation) %}
        {% for grant in get_dcl_statement_list(relation, grants, get_grant_sql) %}
            {% call at_end_of_build() %} {{ grant }} {% endcall %}
        {% endfor %}
    {% else %}
        {% do apply_grants(relation, grants, should_revoke=true) %}
    {% endif %}

    {% if is_in_one_transaction() %}
        {% do run_hooks_in_place(post_hooks, waits) %}
        {% do adapter.commit() %}
    {% else %}
        {{ run_hooks(post_hooks) }}
        {% do adapter.commit() %}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {% endif %}
{% endmacro %}


{% macro run_hooks_in_place(hooks, at_end=false) %}
    {% for hook in hooks %}
        {% set statements = render(hook.sql) | trim %}
        {% if statements and at_end %}
            {% call at_end_of_build() %}
                {{ statements }}
            {% endcall %}
        {% elif statements %}
            {% call statement() %} {{ statements }} {% endcall %}
        {% endif %}
    {% endfor %}
{% endmacro %}


{# dbt revokes what `grants` leaves out. The read-only role's right comes with the schema. #}
{% macro postgres__get_show_grant_sql(relation) %}
    select grantee, privilege_type from information_schema.role_table_grants
    where grantor = current_role and grantee <> current_role
        and (table_schema, table_name) = ('{{ relation.schema }}', '{{ relation.identifier }}')
        and (grantee, privilege_type) not in (
            select pg_get_userbyid(given.grantee), given.privilege_type
            from pg_default_acl, aclexplode(defaclacl) as given
            where defaclobjtype = 'r' and defaclnamespace = '"{{ relation.schema }}"'::regnamespace
        )
{% endmacro %}
