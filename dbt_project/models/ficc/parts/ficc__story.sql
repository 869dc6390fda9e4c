{% set heading %}
    format('%s trade %s of %s', trades.service, trades.transaction_id, trades.participant_id)
{% endset %}

with

summaries as (
    select
        transaction_id as reference,
        known_references as other_references,
        -- An advisory's reference is the contra's, so our rejects under it are another trade's.
        transaction_id || array(
            select own.xref from {{ ref('fct_trade_events') }} as own
            where
                (own.transaction_id, own.trade_id) = (trades.transaction_id, trades.trade_id)
                and not exists (
                    select from {{ ref('fct_trade_events') }} as opening
                    where
                        (opening.transaction_id, opening.trade_id, opening.event_number)
                        = (trades.transaction_id, trades.trade_id, 1)
                        and opening.status_after = 'advisory'
                )
        ) as leads_to,
        service,
        {{ heading }} as heading,
        trade_id as chapter,
        true as is_summary,
        first_event_date as happened_on,
        concat_ws(
            ', ',
            replace(status, '_', ' '),
            case when is_cancel_requested then 'cancel requested' end
        ) as event,
        {{ deal_in_words('transaction_type') }} as details,
        json_build_object(
            'reference', xref, 'second_reference', secondary_xref, 'contra', contra_id,
            'contra''s_reference', contra_xref, 'price_or_rate', price_or_rate_text,
            'start_amount', start_amount, 'amount', amount, 'repo_interest', repo_interest,
            'trade_date', trade_date, 'start_date', start_date, 'settlement_date', settlement_date,
            'matched_by', matched_transaction_id, 'replaces', replaces_transaction_id,
            'replaced_by', replaced_by_transaction_id
        ) as terms,
        'trades' as listing,
        to_json(trades) as mart_row
    from {{ ref('fct_trades') }} as trades
),

trade_events as (
    select
        trades.transaction_id as reference,
        trades.known_references as other_references,
        trades.service,
        {{ heading }} as heading,
        events.trade_id as chapter,
        events.event_number as place,
        events.business_date as happened_on,
        events.event_at as happened_at,
        format('%s (%s)', replace(events.event, '_', ' '), events.record_type) as event,
        case
            when events.status_after not in (events.row_before ->> 'status_after', events.event)
                then 'now ' || replace(events.status_after, '_', ' ')
        end as details,
        changes.terms,
        changes.terms_before,
        events.file_id,
        events.record_number,
        'trades.events' as listing,
        events.mart_row
    from {{ ref('int_trades') }} as trades
    cross join
        lateral (
            select
                own.*,
                to_json(own) as mart_row,
                lag(to_json(own)) over (order by own.event_number) as row_before
            from {{ ref('fct_trade_events') }} as own
            where
                own.transaction_id = trades.transaction_id
                and own.trade_id = {{ trade_id('trades.') }}
        ) as events
    cross join lateral (
        select
            json_object_agg(field, events.mart_row -> field) as terms,
            json_object_agg(field, events.row_before -> field) as terms_before
        from unnest(events.changed_fields) as field
    ) as changes
),

-- Any id of a chain finds all of it, even if the original's own record has not come.
chains as (
    select obligation_id as reference, original_obligation_id
    from {{ ref('fct_gsd_obligations') }}
    union
    select original_obligation_id as reference, original_obligation_id
    from {{ ref('fct_gsd_obligations') }}
),

obligations as (
    select
        chains.reference,
        array[obligation_id] as leads_to,
        'GSD' as service,
        'GSD obligations' as heading,
        first_reported_on as happened_on,
        obligation_id || ' ' || replace(status, '_', ' ') as event,
        coalesce(
            case when quantity < 0 then 'deliver ' else 'receive ' end
            || {{ in_figures('abs(quantity)') }} || ' '
            || coalesce(cusip, 'of a security that is not known'),
            coalesce(cusip, 'a security that is not known') || ', par not known'
        ) as details,
        json_build_object(
            'amount', amount, 'settlement_date', settlement_date, 'failing_since', failing_since,
            'closed_on', closed_on,
            'remaining_quantity', case when status = 'partly_cleared' then remaining_quantity end,
            'continues', previous_obligation_id, 'paired_with', paired_obligation_id
        ) as terms,
        file_id,
        record_number,
        'obligations' as listing,
        to_json(links) as mart_row
    from chains
    cross join lateral (
        select * from {{ ref('fct_gsd_obligations') }} as stored
        where stored.original_obligation_id = chains.original_obligation_id
        -- Keeps the planner on the index, however many chains it expects.
        offset 0  -- noqa: AM09
    ) as links
),

{% for found_by in ['xref', 'transaction_id'] %}
    rejects_by_{{ found_by }} as (
        select
            {{ found_by }} as reference,
            true as is_found_by_leads,
            service,
            'Rejected by FICC' as heading,
            business_date as happened_on,
            rejected_at as happened_at,
            format('%s %s (%s)', service, rejected_command, record_type) as event,
            concat_ws(
                '; ',
                'at fault: ' || nullif(replace(array_to_string(error_fields, ', '), '_', ' '), ''),
                case when is_resubmitted then 'sent again as ' || resubmitted_transaction_id end
            ) as details,
            {{ terms_of(['xref', 'amount']) }} as terms,
            file_id,
            record_number,
            'rejects' as listing,
            to_json(rejects) as mart_row
        from {{ ref('fct_trade_rejects') }} as rejects
    ){{ ',' if not loop.last }}
{% endfor %}

{{ stacked('story', [
    'summaries', 'trade_events', 'obligations', 'rejects_by_xref', 'rejects_by_transaction_id',
]) }}
