title: Trades
about: GSD and GCF trades. For one trade's events, click its id, or type any reference in the Trade filter.
formats: [gsd-137, gsd-1017, gsd-1019, gcf-752, gcf-754]
filters: [Trade, Contra, CUSIP, Service, Participant]

datasets:
  trades:
    # The limit makes each a look-up by index, where a join may read every trade in history.
    from: >-
      (
        select distinct transaction_id, trade_id from marts.fct_trade_events
        where business_date = $day
      ) as active (id, key),
      lateral (
        select * from marts.fct_trades where transaction_id = id and trade_id = key limit 1
      ) as trades
    columns:
      Service: service
      Trade id: transaction_id
      Reference: xref
      Status: !words status
      Side: transaction_type
      CUSIP: cusip
      Contra: contra_id
      Quantity: !number quantity
      Price or rate: !number price_or_rate
      Amount: !money amount
      Settles: !date settlement_date
      Participant: participant_id
      File: file_name
      Record: record_number::text
    measures:
      Trades: !number count(*)
  uncompared:
    from: >-
      marts.fct_action_items
      where kind in ('trade_uncompared', 'trade_advisory') and state <> 'snoozed'
    columns:
      Service: service
      Trade id: reference
      Waiting for: case kind when 'trade_advisory' then 'Our side' else 'Their side' end
      Contra: contra_id
      CUSIP: cusip
      Amount: !money amount_at_stake
      Days open: !number age_days
      Due: !date deadline
      Participant: participant_id
      File: file_name
      Record: record_number::text
    measures:
      Trades: !number count(*)
      Total amount: !money coalesce(sum("Amount"), 0)
  rejects:
    from: marts.fct_trade_rejects where business_date = $day
    columns:
      Service: service
      Rejected: !words rejected_command
      Reference: xref
      Fields in error: replace(array_to_string(error_fields, ', '), '_', ' ')
      Sent again: case when is_resubmitted then 'Yes' else 'No' end
      CUSIP: cusip
      Contra: contra_id
      Amount: !money amount
      Participant: participant_id
      File: file_name
      Record: record_number::text
    measures:
      Rejects: !number count(*)
  rejected_fields:
    from: marts.fct_trade_rejects, unnest(error_fields) as field where business_date = $day
    columns:
      Field: !words replace(field, 'cusip', 'CUSIP')
      Service: service
      Participant: participant_id
      Contra: contra_id
      CUSIP: cusip
    measures:
      Rejects: !number count(*)
  trade_ids:  # for the Trade filter's list
    from: marts.fct_trade_events where business_date = $day
    columns:
      Trade: transaction_id
  events:
    from: |-
      marts.fct_trade_events
      where (transaction_id, trade_id) in (
        {% set chosen = filter_values('Trade', remove_filter=True) + filter_values('Trade id') %}
        {% if chosen %}
        select transaction_id, trade_id from marts.fct_trades
        where known_references && array[
          {% for typed in chosen %}{{ [typed | trim] | where_in }}{{ ',' if not loop.last }}{% endfor %}
        ]
        {% else %}
        select transaction_id, trade_id from marts.fct_trade_events
        where business_date = $day order by event_number desc, transaction_id limit 1
        {% endif %}
      )
    columns:
      Trade: transaction_id
      Step: !number event_number
      When: !time event_at
      Event: !words event
      Status after: !words status_after
      Changed: replace(array_to_string(changed_fields, ', '), '_', ' ')
      Our reference: xref
      Trade amount: !money amount
      In file: file_name
      At record: record_number::text

rows:
  - - {kind: tile, title: Trades with an event on the day, of: trades, show: [Trades]}
    - {kind: tile, title: Uncompared now, of: uncompared, show: [Trades]}
    - {kind: tile, title: Uncompared money, of: uncompared, show: [Total amount]}
    - {kind: tile, title: Rejected by FICC on the day, of: rejects, show: [Rejects]}
  - - {kind: ranking, title: The day's trades by present status, of: trades, by: [Status], show: [Trades]}
    - {kind: stack, title: Uncompared by days open, of: uncompared, by: [Days open, Waiting for], show: [Trades]}
    - {kind: ranking, title: Uncompared money by contra, of: uncompared, by: [Contra], show: [Total amount]}
  - - {kind: table, title: "Uncompared now, largest first", of: uncompared, sort: [-Amount]}
  - - {kind: table, title: "One trade's events (the day's busiest, until you choose)", of: events, sort: [Trade, When, Step], width: 12}
  - - {kind: table, title: "The day's trades, largest first", of: trades, sort: [-Amount]}
  - - {kind: ranking, title: Rejects by field, of: rejected_fields, by: [Field], show: [Rejects], width: 3}
    - {kind: table, title: The day's rejects, of: rejects, sort: [Sent again, -Amount], width: 9}
