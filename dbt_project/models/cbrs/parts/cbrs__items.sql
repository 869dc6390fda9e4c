{% set of_the_transfer %}
    case direction when 'inbound' then receiving_firm_id else delivering_firm_id end
        as participant_id,
    case direction when 'inbound' then delivering_firm_id else receiving_firm_id end as contra_id,
    cusip,
    control_number as reference,
    case when currency = 'USD' then current_cost end as amount_at_stake
{% endset %}

with

owed as (

    select
        transfer_id as action_item_id,
        case status when 'requested' then 'cost_basis_requested' else 'cost_basis_rejected' end
            as kind,
        {{ of_the_transfer }},
        status_date as opened_on,
        due_date as deadline,
        case
            when status = 'requested' and direction = 'outbound'
                then 'The receiver has asked for the cost basis. Send it.'
            when status = 'requested'
                then 'We asked for the cost basis, and it has not come. Chase the deliverer.'
            when direction = 'outbound'
                then format(
                    'The receiver refused the cost basis (%s). Send a correction.', reject_reason
                )
            else format(
                'We refused the cost basis (%s). Chase the deliverer for a correction.',
                reject_reason
            )
        end as what_to_do,
        status_file_id as file_id,
        status_file_name as file_name,
        status_record_number as record_number
    from {{ ref('int_cbrs_transfers') }}
    where status in ('requested', 'firm_rejected')

),

not_through as (

    select
        *,
        case house_status
            when 'rejected' then 'cost_basis_house_rejected'
            else 'cost_basis_not_returned'
        end as kind,
        case house_content
            when '01' then 'cost basis'
            when '02' then 'correction'
            when '03' then 'reject'
            when '04' then 'request'
            else 'record'
        end as what_we_sent,
        case direction when 'outbound' then 'receiver' else 'deliverer' end as other_firm
    from {{ ref('int_cbrs_transfers') }}
    where {{ cbrs_must_be_sent_again() }}

),

to_send_again as (

    select
        {{ stable_id('transfer_id', 'kind') }} as action_item_id,
        kind,
        {{ of_the_transfer }},
        house_date as opened_on,
        due_date as deadline,
        case house_status
            when 'rejected'
                then format(
                    'CBRS rejected our %s%s, so the %s does not have it. '
                    || 'Mend it and send it again.',
                    what_we_sent, ' (' || {{ in_words('house_reason') }} || ')', other_firm
                )
            else format(
                'CBRS did not return our %s, so the %s may not have it. Check that the file went '
                || 'out, and send it again.', what_we_sent, other_firm
            )
        end as what_to_do,
        house_file_id as file_id,
        house_file_name as file_name,
        house_record_number as record_number
    from not_through

),

arrivals as (

    select * from {{ ref('int_cbrs_transfers') }}
    where received_on >= {{ notices_since('cost_basis_received') }}

),

last_days_to_reject as materialized (

    select
        received_on,
        case
            when received_on < '9999-12-01' then {{ settlement_day('received_on', 2, "'CBRS'") }}
        end
            as deadline
    from (select distinct received_on from arrivals) as days

),

-- Each version is an item of its own, so that closing an original does not hide its correction.
received as (

    select
        {{ stable_id('transfer_id', 'received_on', 'house_reference') }} as action_item_id,
        'cost_basis_received' as kind,
        {{ of_the_transfer }},
        received_on as opened_on,
        last_days_to_reject.deadline,
        'The deliverer has sent cost basis. Apply it, or reject it within two business days.'
            as what_to_do,
        file_id,
        file_name,
        record_number
    from arrivals
    inner join last_days_to_reject using (received_on)

)

select
    *,
    'CBRS' as service,
    null as age_days,
    kind = 'cost_basis_received' and {{ is_over_a_month_old('opened_on') }} as is_old,
    null as merged_into
from (
    select * from owed
    union all
    select * from to_send_again
    union all
    select * from received
) as items
