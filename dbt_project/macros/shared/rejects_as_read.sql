{#
    A table's query: these columns of a staging model's rejected records, in the loaded files that
    have few enough to list. The `doubtful` ones are left null where a record's bytes have shifted,
    as any may then hold a customer's account.
#}
{% macro rejects_as_read(rejects, doubtful, others=[]) %}
    with

    files as materialized (
        select * from {{ source('ledger', 'files') }}
        where
            status = 'loaded'
            and records_rejected between 1 and {{ most_rejects_listed() }}
            and {{ is_stale() }}
    ),

    misaligned as materialized (
        select distinct findings.load_id, findings.record_number
        from {{ source('ledger', 'findings') }} as findings
        where
            findings.load_id = any(array(select files.load_id from files))
            and findings.found = {{ misaligned_marker() }}
    )

    select
        files.file_id,
        files.file_name,
        files.format,
        files.business_date,
        {% for name in doubtful %}
            case when misaligned.load_id is null then of_file.{{ name }} end as {{ name }},
        {% endfor %}
        {% for name in others %}
            of_file.{{ name }},
        {% endfor %}
        of_file.record_number
    from files
    cross join
        lateral (
            select * from {{ rejects }} as records
            where records.load_id = files.load_id
            -- Keeps the planner from reading any other file.
            offset 0  -- noqa: AM09
        ) as of_file
    left join misaligned
        on of_file.load_id = misaligned.load_id and of_file.record_number = misaligned.record_number
{% endmacro %}
