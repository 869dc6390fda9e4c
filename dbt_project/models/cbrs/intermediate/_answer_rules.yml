# What CBRS answers. A table's row type supplies the columns that do not matter, as nulls.
unit_tests:
  - name: a_package_is_ours_if_we_submitted_it_by_number_and_type
    model: stg_cbrs__assets
    given:
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as load_id, 1 as file_id, '' as edition, '' as file_name, '' as sha256,
              date '2026-12-14' as business_date, 'cbrs-asset' as format
      - {input: "source('cbrs_asset', 'A')", rows: []}
      - input: source('cbrs_output', 'AO')
        format: csv
        rows: |
          load_id,is_rejected,control_number,distribution_firm_id,distribution_firm_type,submitter_id,submitter_firm_type,system_action,submitter_id_status,cusip,asset_description_status
          1,false,ours,00000501,NSCPRT,00000501,NSCPRT,2,0,C,1
          1,false,other number,00000501,NSCPRT,00000777,NSCPRT,1,0,C,0
          1,false,other type,00000501,NSCPRT,00000501,DTCPRT,2,0,,1
          1,false,starred out,00000501,NSCPRT,********,NSCPRT,3,2,C,0
    expect:
      format: csv
      rows: |
        control_number,origin,marks
        ours,echo,0
        other number,contra,0
        other type,contra,64
        starred out,echo,8

  - name: a_returned_zero_is_no_cost_unless_the_code_says_so
    model: stg_cbrs__lots
    given:
      - *one_file
      - {input: "source('cbrs_asset', 'T')", rows: []}
      - input: source('cbrs_output', 'TO')
        format: csv
        rows: |
          load_id,is_rejected,record_number,current_cost,zero_basis_code,market_discount,system_reject_reason
          1,false,1,0,01,0,
          1,false,2,0,02,1.999,
          1,false,3,5,,,04
    expect:
      format: csv
      rows: |
        record_number,current_cost,market_discount
        1,0.00,
        2,,1.99

  - name: a_packages_verdict_is_its_gravest_and_names_the_fields
    model: int_cbrs_assets
    given:
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select *, load_id as file_id, null::date as business_date, '' as file_name, '' as sha256,
              '' as edition, 'echo' as origin, 0 as marks, '' as house_reference,
              null::bigint as text_hash
          from json_populate_recordset(null::staging.cbrs_asset__a, '[
            {"load_id": 1, "record_number": 1}, {"load_id": 1, "record_number": 3},
            {"load_id": 1, "record_number": 5}
          ]')
      - input: ref('stg_cbrs__lots')
        format: sql
        rows: select *, load_id as file_id from staging.cbrs_asset__t limit 0
      - input: ref('stg_cbrs__verdicts')
        format: sql
        rows: |
          select 1 as file_id, * from (values
              (4, '2', null, array['lot quantity']), (5, '3', '02', '{}'),
              (6, '3', '01', '{lot currency}'), (7, '3', '01', '{lot currency,lot gift_code}')
          ) as verdicts (record_number, system_action, system_reject_reason, marked_fields)
    expect:
      rows:
        - {record_number: 1, house_status: delivered, house_reason: null}
        - {record_number: 3, house_status: changed, house_reason: lot quantity}
        - record_number: 5
          house_status: rejected
          house_reason: "invalid field: lot currency, lot gift_code"

  - name: equal_records_pair_in_order_but_a_lost_one_takes_no_later_echo
    model: int_cbrs_echoes
    given:
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          family,file_id,record_number,origin,business_date,marks
          1,1,1,input,2026-12-14,0
          1,1,2,input,2026-12-15,0
          1,1,3,echo,2026-12-15,0
          1,1,4,echo,2026-12-16,0
          2,1,5,input,2026-12-14,0
          2,1,6,input,2026-12-16,0
          2,1,7,echo,2026-12-16,0
      - &assets_by_place
        input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select asset.*, 1 as file_id
          from generate_series(1, 20) as place,
              json_populate_record(null::staging.cbrs_asset__a, json_build_object(
                  'record_number', place,
                  'control_number', case when place > 10 then place else (place > 4)::int end,
                  'cusip', case when place in (9, 10) then place end
              )) as asset
    expect:
      format: csv
      rows: |
        record_number,input_record_number
        3,1
        4,2
        7,6

  - name: an_echo_may_differ_only_in_what_is_marked
    model: int_cbrs_echoes
    given:
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          family,file_id,record_number,origin,marks
          2,1,8,input,0
          2,1,9,echo,0
          2,1,10,echo,64
      - *assets_by_place
    expect:
      rows: [{record_number: 10, input_record_number: 8}]

  - name: a_renumbered_echo_finds_an_unanswered_record
    model: int_cbrs_renumbered_echoes
    given:
      - *one_file
      - *assets_by_place
      - input: ref('int_cbrs_echoes')
        rows: [{input_file_id: 1, input_record_number: 11}]
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          file_id,record_number,origin,business_date,marks
          1,11,input,2026-12-14,0
          1,12,input,2026-12-14,0
          1,13,echo,2026-12-15,1
    expect:
      rows: [{record_number: 13, input_record_number: 12}]

  - name: a_day_is_answered_once_its_output_and_a_later_one_are_loaded
    model: int_cbrs_answered_days
    given:
      - {input: "source('cbrs_output', 'AO')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select format, date '2026-12-14' + day as business_date
          from (values ('cbrs-output', 0), ('cbrs-asset', 1), ('cbrs-output', 2), ('cbrs-asset', 3))
              as files (format, day)
    expect:
      rows: [{business_date: 2026-12-14}]

  - name: an_echo_counts_only_in_place_of_its_input_record
    model: int_cbrs_records
    given:
      - *one_file
      - *assets_by_place
      - &none_renumbered {input: ref('int_cbrs_renumbered_echoes'), rows: []}
      - &monday {input: ref('int_cbrs_answered_days'), rows: [{business_date: 2026-12-14}]}
      - input: ref('int_cbrs_echoes')
        format: csv
        rows: |
          file_id,record_number,input_file_id,input_record_number,is_input_accepted,house_status
          2,1,1,1,true,changed
          2,2,1,2,false,rejected
          2,3,1,3,false,delivered
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          file_id,record_number,origin,business_date,house_status
          1,1,input,2026-12-14,
          1,2,failed_input,2026-12-14,
          1,3,failed_input,2026-12-14,
          1,4,input,2026-12-14,
          1,5,input,2026-12-15,
          2,1,echo,2026-12-14,changed
          2,2,echo,2026-12-14,rejected
          2,3,echo,2026-12-14,delivered
          2,4,echo,2026-12-14,rejected
          2,5,contra,2026-12-14,delivered
    expect:
      format: csv
      rows: |
        file_id,record_number,house_status
        1,1,changed
        1,4,not_returned
        1,5,
        2,3,delivered
        2,4,rejected
        2,5,

  - name: a_package_counts_as_often_as_in_the_file_that_has_it_most
    model: int_cbrs_records
    given:
      - *one_file
      - *assets_by_place
      - *none_renumbered
      - *monday
      - {input: ref('int_cbrs_echoes'), rows: []}
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          file_name,record_number,copy_key,family,lot_count,origin,house_status
          a,1,1,1,1,contra,delivered
          b,1,1,1,1,contra,delivered
          b,2,2,1,1,contra,delivered
    expect:
      rows: [{file_name: a, record_number: 1}, {file_name: b, record_number: 2}]

  - name: a_record_is_not_lost_while_an_unreadable_one_may_be_its_echo
    model: int_cbrs_records
    given:
      - *one_file
      - *assets_by_place
      - *none_renumbered
      - *monday
      - {input: ref('int_cbrs_echoes'), rows: []}
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          record_number,family,cusip,origin,business_date
          1,1,A,input,2026-12-14
          2,1,B,input,2026-12-14
          3,1,A,unreadable,2026-12-14
    expect:
      rows: [{record_number: 1, house_status: null}, {record_number: 2, house_status: not_returned}]

  - name: a_stray_joins_the_delivery_with_its_firms_and_security
    model: int_cbrs_records
    given:
      - *one_file
      - *none_renumbered
      - *monday
      - {input: ref('int_cbrs_echoes'), rows: []}
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select 1 as file_id, *
          from unnest(array['N1', 'N1', rpad('N1', 30, '0'), lpad('N1', 30, '0'), 'N1', 'N1', '0N10'])
              with ordinality as numbers (control_number, record_number)
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          file_id,record_number,origin,transfer_key,is_delivery,security,receiver_key
          1,1,input,delivery,true,S,R
          1,2,input,other type,false,S,R
          1,3,input,zeros after,false,S,R
          1,4,input,zeros before,false,S,R
          1,5,input,other security,false,T,R
          1,6,input,other firm,false,S,Q
          1,7,input,other number,false,S,R
    expect:
      format: csv
      rows: |
        record_number,transfer_key
        1,delivery
        2,delivery
        3,delivery
        4,delivery
        5,other security
        6,other firm
        7,other number

  - name: direction_and_fate_follow_our_side
    model: int_cbrs_transfers
    given:
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          transfer_key,file_id,record_number,business_date,origin,record_content,is_delivery,house_status
          resent,1,1,2026-12-14,input,01,true,rejected
          resent,1,2,2026-12-15,input,01,true,delivered
          resent,1,3,2026-12-16,contra,03,false,
          asked of us,1,4,2026-12-14,contra,04,false,
          received,1,5,2026-12-14,contra,01,true,
          received,1,6,2026-12-15,input,04,false,not_returned
          refused,1,7,2026-12-14,contra,01,true,
          refused,1,8,2026-12-15,input,03,false,
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select 1 as file_id, generate_series(1, 8) as record_number, 'N' as control_number,
              'D' as deliverer_account, 'R' as receiver_account
    expect:
      format: csv
      rows: |
        transfer_key,direction,house_status,first_sent_on,received_on
        resent,outbound,delivered,2026-12-15,
        asked of us,outbound,,,
        received,inbound,not_returned,2026-12-14,2026-12-14
        refused,inbound,,2026-12-14,
