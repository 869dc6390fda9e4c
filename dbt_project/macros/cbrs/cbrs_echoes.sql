{# How CBRS's echoes find the input records that they answer. #}

{#
    What an echo has in common with its input record, each term with the fields that make it. In a
    record's `marks`, the nth bit is set if CBRS marked one of the nth term's fields.
#}
{% macro cbrs_terms() %}
    {{ return({
        'control_number': ['control_number'],
        'record_content': ['record_content'],
        'transaction_type': ['transaction_type'],
        "ltrim(submitter_id, '0')": ['submitter_id'],
        'receiver_account': ['receiver_account'],
        'deliverer_account': ['deliverer_account'],
        cbrs_security(): [
            'isin_country', 'cusip', 'asset_category', 'asset_description', 'put_or_call',
            'option_symbol', 'option_expiry_date', 'strike_whole', 'strike_fraction',
        ],
    }) }}
{% endmacro %}


{% macro cbrs_marks() -%}
    {%- for fields in cbrs_terms().values() %}
        case when array[
            {%- for field in fields %}
                {#- Beside a CUSIP, the description does not say what the security is. #}
                case when {{ 'cusip is null' if field == 'asset_description' else 'true' }}
                    then {{ field }}_status end {{ ',' if not loop.last }}
            {%- endfor %}
        ] && '{1,2}' then {{ 2 ** loop.index0 }} else 0 end {{ '+' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{% macro cbrs_has_marked_number() -%}
    marks & 1 = 1
{%- endmacro %}


{# To join laterally. The terms hold whole accounts, so they are looked up and never stored. #}
{% macro cbrs_terms_of(record) -%}
    (
        select array[{{ cbrs_terms() | join(', ') }}] as terms
        from {{ ref('stg_cbrs__assets') }}
        where file_id = {{ record }}.file_id and record_number = {{ record }}.record_number
        offset 0
    )
{%- endmacro %}


{% macro cbrs_unmarked_terms(marks) -%}
    array[
        {%- for _ in cbrs_terms() %}
            case when {{ marks }} & {{ 2 ** loop.index0 }} = 0 then terms[{{ loop.index }}] end,
        {%- endfor %}
        {{ marks }}::text
    ]
{%- endmacro %}


{#
    Pairs the echoes and input records of a relation that are equal in `terms`, in order. Where one
    was lost the counts differ, and it must not take the echo of the record that was sent in its
    place: so then an echo first tries the latest day's input that is not after it.
    Gives every record, and says which are paired and with what input record.
#}
{% macro cbrs_paired(relation, terms) -%}
    (
        with
        kinds as (
            select
                family, origin, marks, terms, house_status, house_reason, business_date, file_id,
                file_name, sha256, record_number, origin = 'echo' as is_echo,
                dense_rank() over (order by {{ terms }} collate "C") as kind
            from {{ relation }}
        ),
        dated as (
            select
                *,
                2 * count(*) filter (where is_echo) over equals = count(*) over equals as is_even,
                max(business_date) filter (where not is_echo)
                    over (equals order by business_date) as sent_on
            from kinds
            window equals as (partition by kind)
        ),
        rounds as (
            select
                *,
                case when not is_even and row_number() over (
                    partition by kind, sent_on, is_echo order by {{ record_order() }}
                ) <= least(
                    count(*) filter (where is_echo) over of_day,
                    count(*) filter (where not is_echo) over of_day
                ) then sent_on end as paired_on
            from dated
            window of_day as (partition by kind, sent_on)
        ),
        placed as (
            select
                *,
                row_number() over (
                    partition by kind, paired_on, is_echo order by {{ record_order() }}
                ) as place
            from rounds
        )
        select
            *,
            count(*) over pair = 2 as is_paired,
            max(family) filter (where not is_echo) over pair as input_family,
            max(file_id) filter (where not is_echo) over pair as input_file_id,
            max(record_number) filter (where not is_echo) over pair as input_record_number,
            bool_or(origin = 'input') over pair as is_input_accepted
        from placed
        window pair as (partition by kind, paired_on, place)
    )
{%- endmacro %}


{% macro cbrs_echo_columns() -%}
    family, file_id, file_name, record_number, business_date, house_status, house_reason,
    input_family, input_file_id, input_record_number, is_input_accepted
{%- endmacro %}
