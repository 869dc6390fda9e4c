{% set error_fields = "array_to_string(commands.error_fields, ', ')" %}
{% set is_about_a_trade = "(record_type != '09' or command in ('REPL', 'LRPL', 'MFY', 'CAN'))" %}

with

not_sent_again as (
    select * from {{ ref('fct_trade_rejects') }}
    where not is_resubmitted and (record_type = '09' or business_date >= {{ causes_since() }})
),

-- A rejected new submission made no trade: one that has its reference is another.
commands as (
    {{ with_likely_ids('not_sent_again', is_about_a_trade) }}
)

select
    commands.service,
    'trade_rejected' as kind,
    commands.participant_id,
    commands.contra_id,
    commands.cusip,
    coalesce(commands.xref, commands.transaction_id) as reference,
    commands.amount as amount_at_stake,
    commands.business_date as opened_on,
    null::date as deadline,
    commands.service || ' rejected our ' || commands.rejected_command
    || coalesce(' for its ' || nullif({{ in_words(error_fields) }}, ''), '')
    || '. Correct it and send it again.' as what_to_do,
    commands.file_id,
    commands.file_name,
    commands.record_number,
    concat_ws(
        ' ',
        commands.file_name,
        to_char(commands.rejected_at, 'YYYYMMDDHH24MISSMS'),
        commands.record_number
    ) as occurrence,
    commands.record_type != '09' and {{ is_over_a_month_old('commands.business_date') }}
    or not {{ is_still_listed('trade.items_age_from', latest_business_date(), 'commands.service') }}
        as is_old
from commands
left join
    lateral ({{ trade_of('commands', 'commands.likely_id') }}) as trade
    on trade.is_current
