{#
    The columns of a row of `nscc__causes`: something that is an action item, a `doubt` about the
    payments of its `settlement_dates`, or both. What is not given is null; a null `standing` is
    incomplete.
#}
{% macro nscc_cause() -%}
    {%- set types = {
        'action_item_id': 'text', 'kind': 'text', 'participant_id': 'text', 'contra_id': 'text',
        'cusip': 'text', 'reference': 'text', 'amount_at_stake': 'numeric', 'opened_on': 'date',
        'deadline': 'date', 'what_to_do': 'text', 'doubt': 'text', 'standing': 'text',
        'settlement_dates': 'date[]', 'file_id': 'integer', 'file_name': 'text',
        'record_number': 'integer',
    } -%}
    {%- for name, type in types.items() %}
        ({{ kwargs.get(name, 'null') }})::{{ type }} as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The same for a cause that is a `record`, which has these columns by their usual names. #}
{% macro nscc_cause_in(record) -%}
    {%- set usual = {'opened_on': record ~ '.business_date'} -%}
    {%- for name in ['participant_id', 'contra_id', 'cusip', 'file_id', 'file_name', 'record_number'] -%}
        {%- do usual.update({name: record ~ '.' ~ name}) -%}
    {%- endfor -%}
    {%- do usual.update(kwargs) -%}
    {{ nscc_cause(**usual) }}
{%- endmacro %}


{# The id of an item about a record. One record can be several items, told apart by `varargs`. #}
{% macro nscc_item_id(record) -%}
    (
        select {{ stable_id('receipts.sha256', 'receipts.file_name', record ~ '.record_number', *varargs) }}
        from {{ source('ledger', 'receipts') }} as receipts
        where receipts.file_id = {{ record }}.file_id
    )
{%- endmacro %}


{# The days that a record bears on if nothing gives its settlement date. #}
{% macro nscc_days_in_doubt(business_date) -%}
    array[{{ business_date }}, {{ settlement_day(business_date, 1, "'NSCC'") }}]
{%- endmacro %}


{# A condition: a record of NSCC's under this control number is unreadable. #}
{% macro nscc_answer_is_unread(control_number) -%}
    {{ control_number }} in (
        select unread.client_order_id from {{ ref('int_nscc_unread_records') }} as unread
        where not unread.is_mended
    )
{%- endmacro %}


{% macro nscc_wait_for_answer() -%}
    'A record of NSCC''s with its control number came unreadable: get that before you send anything.'
{%- endmacro %}
