{# What corrections and reversals do to the records of one trade: its `family`. #}

{% macro nscc_control_number_family(participant, control_number) -%}
    row({{ nscc_participant(participant) }}, {{ control_number }})::text collate "C"
{%- endmacro %}


{#
    A query: NSCC's unclaimed trades under the control numbers of the query `keys`, as
    `nscc_amend` takes them. OFFSET keeps it one index probe for each.
#}
{% macro nscc_unclaimed_on(keys) -%}
    select
        {{ nscc_control_number_family('trades.participant_id', 'trades.client_order_id') }}
            as family,
        trades.client_order_id as xref,
        false as is_ours,
        trades.record_kind,
        null as buyer_id,
        null as seller_id,
        trades.business_date,
        trades.file_id,
        trades.file_name,
        files.sha256,
        trades.record_number
    from ({{ keys }}) as keys
    cross join lateral (
        select * from {{ ref('fct_nscc_trades') }}
        where coalesce(client_order_id, '') = keys.xref and {{ is_unclaimed_trade() }}
        offset 0
    ) as trades
    inner join {{ ref('stg_ledger__loaded_files') }} as files on trades.file_id = files.file_id
{%- endmacro %}


{#
    A query: each of `records`, with whether it finds a live record and what ends it.

    A family's live records are a stack: an original adds one, a reversal takes the top one off,
    and a correction takes its place, unless corrections add. `first_by` outranks the files' order.
#}
{% macro nscc_amend(records, first_by=none) -%}
    with
    stepped as (
        select
            *,
            {{ file_stage(nscc_stage(), 'family') }} as file_stage,
            case
                when record_kind = 'reversal' then -1
                when coalesce(record_kind, '') <> 'correction' then 1
                when {{ setting('nscc_corrections') }} = 'add' then 1
                else 0
            end as step
        from {{ records }}
    ),

    stacked as (
        select
            *,
            row_number() over history as place,
            sum(step) over history - step as top_before,
            sum(step) over history + (step < 0)::int as height
        from stepped
        window history as (
            partition by family order by {{ first_by ~ ',' if first_by }} {{ order_on_key() }}
        )
    )

    select
        *,
        -- The stack is empty when its top is below every record that was ever put on it.
        (top_before >= min(height) filter (where step >= 0) over earlier) is true
            as finds_live_record,
        step < 0 and lag(step) over same_height >= 0 and lag(is_ours) over same_height and (
            lag(buyer_id) over same_height is distinct from seller_id
            or lag(seller_id) over same_height is distinct from buyer_id
        ) as is_unswapped,
        -- Whatever comes next at a live record's height ends it. A reversal is never live.
        case
            when record_kind = 'reversal' then 'reversal'
            when lead(record_kind) over same_height = 'reversal' then 'reversed'
            when lead(record_kind) over same_height = 'correction' then 'superseded'
            else 'live'
        end as status,
        {% for name, column in {
            'ended_on': 'business_date', 'ended_by_file_id': 'file_id',
            'ended_by_file_name': 'file_name', 'ended_by_record_number': 'record_number',
        }.items() %}
            case when step >= 0 then lead({{ column }}) over same_height end as {{ name }}
            {{- ',' if not loop.last }}
        {% endfor %}
    from stacked
    window
        earlier as (
            partition by family order by place rows between unbounded preceding and 1 preceding
        ),
        same_height as (partition by family, height order by place)
{%- endmacro %}
