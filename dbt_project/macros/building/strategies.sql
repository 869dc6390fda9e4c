{#
    How a table is refreshed: `config(materialized='stable_table', meta=refreshed_by_file())`.
    A build deletes the rows of the stale keys, and inserts what the model gives for those keys.

    follows  Models whose changes are stale keys too, under the same column names.
    tracks   The columns that this table notes of each row that it loses or gains, for its followers.
#}

{# For small tables. Only the rows that come out differently are changes. #}
{% macro refreshed_whole(tracks=[]) %}
    {{ return(strategy('whole', none, [], tracks)) }}
{% endmacro %}


{# The files that were loaded, superseded, withdrawn or replayed. #}
{% macro refreshed_by_file(follows=[], tracks=[]) %}
    {{ return(strategy('by_file', ['file_id'], follows, tracks)) }}
{% endmacro %}


{#
    The same, where a change to one record must not have all of its file computed again. `records`
    is the model that has them, and only those that are alike in `portioned_by` bear on each other.
#}
{% macro refreshed_by_record(records, portioned_by, follows=[], tracks=[]) %}
    {% set meta = strategy('by_record', ['file_id', 'record_number'], follows, tracks) %}
    {% do meta.update(records=records, portioned_by=portioned_by) %}
    {{ return(meta) }}
{% endmacro %}


{# An entity, such as a trade. No column of its key may be null. #}
{% macro refreshed_by_key(key, follows, tracks=[]) %}
    {{ return(strategy('by_key', key, follows, tracks)) }}
{% endmacro %}


{# The business dates of the changed files of these formats. #}
{% macro refreshed_by_date(formats, follows=[], tracks=[]) %}
    {{ return(strategy('by_date', ['business_date'], follows, tracks, formats)) }}
{% endmacro %}


{# The earliest of those and all later ones, where a day depends on the days before. #}
{% macro refreshed_from_date(formats, follows=[], tracks=[]) %}
    {{ return(strategy('from_date', ['business_date'], follows, tracks, formats)) }}
{% endmacro %}


{% macro strategy(name, key, follows, tracks, formats=[]) %}
    {# While it parses, dbt learns from these that they are built first. #}
    {% for parent in follows if not execute %} {% do ref(parent) %} {% endfor %}
    {# A firm has too few services and participants to divide a table by. #}
    {% set dividing = (key or []) | reject('in', ['service', 'participant_id']) | list %}
    {{ return({
        'refresh': name, 'rebuilt_by': key, 'follows': follows, 'tracks': tracks, 'formats': formats,
        'portioned_by': dividing[0] if dividing and name != 'from_date' else none,
    }) }}
{% endmacro %}


{# A query: the keys that the model's strategy makes stale in this build. #}
{% macro stale_keys_of(relation, meta) %}
    {% set key = meta.rebuilt_by | join(', ') %}
    {% set is_changed = 'file_id in (select file_id from ledger.changed_files)' %}
    {# A file's earlier loads have the date that it had before a replay. #}
    {% set dates %}
        select business_date from ledger.loads
        where format = any('{ {{ meta.formats | join(', ') }} }') and business_date is not null
    {% endset %}
    {% set queries = {
        'by_file': ['select file_id from ledger.changed_files'],
        'by_record': ['select ' ~ key ~ ' from ' ~ relation ~ ' where ' ~ is_changed],
        'by_key': [],
        'by_date': [dates ~ ' and ' ~ is_changed],
        'from_date': [dates ~ ' and ' ~ is_changed],
    }[meta.refresh] %}
    {% for parent in meta.follows %}
        {% do queries.append('select ' ~ key ~ ' from ' ~ changes({'identifier': parent})) %}
    {% endfor %}

    with changed as ({{ queries | join(' union all ') }})
    select distinct * from changed
    {% if meta.refresh == 'from_date' %}
        union {{ dates }} and business_date > (select min(business_date) from changed)
    {% endif %}
{% endmacro %}
