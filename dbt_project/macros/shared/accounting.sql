{# What the data tests in tests/ are written with. They give keys, and never a record's values. #}

{# A query: the keys whose totals differ between two relations. What is missing counts as zero. #}
{% macro totals_that_differ(one, other, by, of) -%}
    select {{ by | join(', ') }}
    from (
        select {{ (by + of) | join(', ') }} from {{ one }}
        union all
        select {{ by | join(', ') }}, -{{ of | join(', -') }} from {{ other }}
    ) as entries
    group by {{ by | join(', ') }}
    having sum({{ of | join(') <> 0 or sum(') }}) <> 0
{%- endmacro %}


{# A query: each loaded file of a format, and how many of its records the ledger says it accepted. #}
{% macro accepted_by_file(format) -%}
    select file_id, records_accepted as records
    from {{ ref('fct_files') }}
    where status = 'loaded' and format = '{{ format }}'
{%- endmacro %}


{# A query: the rows whose `PREFIXfile_id` and `PREFIXrecord_number` name no row of the target. #}
{% macro links_to_nothing(relation, prefix, target) -%}
    select file_id, record_number
    from {{ relation }} as links
    where {{ prefix }}file_id is not null and not exists (
        select from {{ target }} as target
        where
            target.file_id = links.{{ prefix }}file_id
            and target.record_number = links.{{ prefix }}record_number
    )
{%- endmacro %}
