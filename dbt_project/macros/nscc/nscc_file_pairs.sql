{# A query: the pairs of loaded NSCC files that the ledger has found to share records. #}
{% macro nscc_file_pairs() -%}
    select
        later.file_id,
        earlier.file_id as earlier_file_id,
        later.format,
        later.business_date,
        earlier.business_date as earlier_business_date
    from {{ source('ledger', 'repeats') }} as repeats
    inner join {{ ref('stg_ledger__loaded_files') }} as later on repeats.load_id = later.load_id
    inner join {{ ref('stg_ledger__loaded_files') }} as earlier
        on repeats.earlier_load_id = earlier.load_id
    where later.format in ('nscc-03701', 'nscc-utc', 'nscc-cts')
{%- endmacro %}


{# A query: the records of the files of `pairs`, each with its turn among its file's like ones. #}
{% macro nscc_records_in_turn(pairs) -%}
    select
        business_date, format, house_id, file_id, file_name, sha256, record_number, digest,
        row_number() over (partition by file_id, digest order by record_number) as turn
    from (
        select *, sha256(convert_to(raw, 'utf8')) as digest from {{ ref('stg_nscc__raw_records') }}
        where file_id = any(array(select unnest(array[file_id, earlier_file_id]) from {{ pairs }}))
    ) as records
{%- endmacro %}


{# A condition: the record does not count in another of its day's files instead. #}
{% macro is_no_overlap(record) -%}
    not exists (
        select from {{ ref('int_nscc_overlaps') }} as repeated
        where
            repeated.file_id = {{ record }}.file_id
            and repeated.record_number = {{ record }}.record_number
    )
{%- endmacro %}
