{#
    What the layouts say of a format: see warehouse/format_facts.py. It is no `source`, since
    nothing that is stored depends on a firm's formats, and a unit test should not have to give it.
#}
{% macro format_fact(format, name) -%}
    (select value::jsonb from ledger.state where name = 'formats') #> array[{{ format }}, '{{ name }}']
{%- endmacro %}


{% macro service_of(format) -%}
    ({{ format_fact(format, 'service') }} #>> '{}')
{%- endmacro %}


{# A query: the formats that a file may be of. An empty one tells no more than its header. #}
{% macro possible_formats(format, is_certain) -%}
    select unnest(case
        when {{ is_certain }} then array[{{ format }}]
        else array(select jsonb_array_elements_text({{ format_fact(format, 'same_header') }}))
    end) as format
{%- endmacro %}


{#
    A query: what a refused or missing file does not say of itself, the loaded ones that came like
    it in the days around it do. `file` has a format, feed, business_date and file_name, if known.
#}
{% macro files_like(file, loaded) -%}
    select distinct loaded.format, loaded.participant_id
    from {{ loaded }} as loaded
    where
        abs(loaded.business_date - {{ file }}.business_date) <= {{ days_in_reach() }}
        and loaded.is_format_certain
        and (loaded.format = {{ file }}.format) is not false
        and coalesce(
            {{ name_pattern('loaded.file_name') }} = {{ name_pattern(file ~ '.file_name') }},
            loaded.feed = {{ file }}.feed
        )
{%- endmacro %}
