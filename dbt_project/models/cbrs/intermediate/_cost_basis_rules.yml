# A table's row type supplies the columns that do not matter to a test, as nulls.
unit_tests:
  - name: an_asset_is_normalised_and_its_accounts_are_masked
    model: int_cbrs_assets
    given:
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select *, load_id as file_id, null::date as business_date, '' as file_name, '' as sha256,
              '2015' as edition, 'input' as origin, 0 as marks, null::text as house_reference,
              null::bigint as text_hash
          from json_populate_recordset(null::staging.cbrs_asset__a, '[
            {"record_content": "01", "transaction_type": "02", "control_number": "blanked",
             "cusip": "C", "quantity": 1.99999, "quantity_sign": "S", "acats_sequence": 7,
             "alternate_control_number": "A", "disposition_method": "07", "reject_reason": "01",
             "receiver_account": "123456789"},
            {"record_content": "03", "transaction_type": "46", "control_number": "fund",
             "cusip": "C", "isin_country": "GB", "quantity_sign": "S", "receiver_account": "123",
             "alternate_control_number": "A", "disposition_method": "06", "reject_reason": "01"},
            {"record_content": "01", "transaction_type": "41", "submitter_id": "00000501",
             "control_number": "34800501987654321", "contra_firm_type": "AGTNBR",
             "asset_description": "BY HAND"},
            {"record_content": "01", "transaction_type": "01", "control_number": "option",
             "asset_category": "OPT", "cusip": "C", "option_symbol": "ABC", "put_or_call": "P",
             "option_expiry_date": "2027-06-18", "strike_whole": 150, "strike_fraction": 0.500,
             "acats_sequence": 7, "covers_short": true}
          ]')
      - &no_lots
        input: ref('stg_cbrs__lots')
        format: sql
        rows: select *, load_id as file_id from staging.cbrs_asset__t limit 0
      - &no_verdicts
        input: ref('stg_cbrs__verdicts')
        format: sql
        rows: select *, load_id as file_id, '{}'::text[] as marked_fields from staging.cbrs_output__ao limit 0
    expect:
      format: csv
      rows: |
        control_number,security,quantity,position_code,acats_sequence,alternate_control_number,disposition_method,reject_reason,covers_short,receiver_account
        blanked,USC,1.9999,S,,,,,false,****6789
        fund,GBC,,L,,A,06,01,,****3
        34800501****4321,BY HAND,,L,,,,,false,
        option,ABC 2027-06-18 P 150.5,,,7,,,,true,

  - name: since_2023_any_type_keeps_its_alternate_control_number
    model: int_cbrs_assets
    given:
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select *, load_id as file_id, null::date as business_date, '' as file_name, '' as sha256,
              '2023' as edition, 'input' as origin, 0 as marks, null::text as house_reference,
              null::bigint as text_hash
          from json_populate_recordset(null::staging.cbrs_asset__a, '[
            {"transaction_type": "02", "alternate_control_number": "A"}
          ]')
      - *no_lots
      - *no_verdicts
    expect:
      rows: [{alternate_control_number: A}]

  - name: a_request_shares_its_originals_key_whatever_the_agent
    model: int_cbrs_assets
    given:
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select *, load_id as file_id, null::date as business_date, '' as file_name, '' as sha256,
              '2015' as edition, 'input' as origin, 0 as marks, null::text as house_reference,
              null::bigint as text_hash
          from json_populate_recordset(null::staging.cbrs_asset__a, '[
            {"record_content": "01", "submitter_id": "FIRM", "contra_firm_type": "AGTNBR"},
            {"record_content": "04", "contra_id": "FIRM", "submitter_firm_type": "AGTNBR",
             "submitter_id": "AGENT"}
          ]')
      - *no_lots
      - *no_verdicts
    expect:
      format: csv
      rows: |
        record_content,delivering_firm_id,receiving_firm_id,transfer_key
        01,FIRM,,917cdf8756e12fcf
        04,FIRM,AGENT,917cdf8756e12fcf

  - name: an_assets_cost_sums_its_lots_known_costs_in_one_currency
    model: int_cbrs_assets
    given:
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select *, load_id as file_id, null::date as business_date, '' as file_name, '' as sha256,
              '2015' as edition, 'input' as origin, 0 as marks, null::text as house_reference,
              null::bigint as text_hash
          from json_populate_recordset(null::staging.cbrs_asset__a, '[
            {"load_id": 1, "record_number": 1, "record_content": "01"},
            {"load_id": 1, "record_number": 5, "record_content": "02"},
            {"load_id": 1, "record_number": 7, "record_content": "04"},
            {"load_id": 1, "record_number": 8, "record_content": "01"}
          ]')
      - input: ref('stg_cbrs__lots')
        format: sql
        rows: |
          select *, case record_number when 10 then 'EUR' else 'USD' end as currency
          from (values (1, 2, 1.5), (1, 3, 2), (1, 4, null), (1, 6, null), (2, 2, 9), (1, 9, 1), (1, 10, 1))
              as lots (file_id, record_number, current_cost)
      - *no_verdicts
    expect:
      format: csv
      rows: |
        record_number,lot_count,lots_without_cost,current_cost
        1,3,1,3.5
        5,1,1,
        7,0,0,
        8,2,0,

  - name: status_follows_the_last_record_and_terms_the_last_version
    model: int_cbrs_transfers
    given:
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          transfer_key,file_id,record_number,business_date,record_content,is_delivery,quantity,initiated_date,settlement_date
          A,1,1,2026-12-14,04,false,1,2026-12-01,
          A,1,2,2026-12-15,01,true,2,2026-12-01,2026-12-02
          A,1,3,2026-12-16,02,true,3,2026-12-01,2026-12-03
          A,1,4,2026-12-17,03,false,4,2026-12-01,2026-12-04
          B,1,5,2026-12-14,04,false,5,2026-12-01,
          B,1,6,2026-12-14,04,false,6,2026-12-02,
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select 1 as file_id, generate_series(1, 6) as record_number, 'N' as control_number,
              'D' as deliverer_account, 'R' as receiver_account
    expect:
      format: csv
      rows: |
        transfer_id,status,quantity,version_count,first_sent_on,due_date,record_number,status_record_number
        A-1,firm_rejected,3,2,2026-12-15,2026-12-18,3,4
        B-1,requested,6,0,,2026-12-17,6,6

  - name: originals_with_other_accounts_are_separate_transfers
    model: int_cbrs_transfers
    given:
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          transfer_key,file_id,record_number,record_content,is_delivery
          A,1,1,04,false
          A,1,2,01,true
          A,1,3,01,true
          A,1,4,01,true
          A,1,5,02,true
          A,1,6,03,false
          A,1,7,04,false
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select 1 as file_id, 'N' as control_number, *
          from (
              values (1, null, null), (2, 'D1', 'R1'), (3, 'D2', 'R2'), (4, 'D3', 'R3'),
                  (5, 'D1', 'R1'), (6, null, 'R2'), (7, null, null)
          ) as accounts (record_number, deliverer_account, receiver_account)
    expect:
      format: csv
      rows: |
        transfer_id,status,record_number,shares_key
        A-1,corrected,5,false
        A-2,firm_rejected,3,true
        A-3,requested,4,true

  - name: a_days_cbrs_files_go_by_first_record_then_by_name
    model: int_cbrs_transfers
    given:
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          transfer_key,file_id,file_name,record_number,record_content,is_delivery
          answered,1,a,1,01,true
          answered,2,b,1,04,false
          refused,1,a,2,03,false
          refused,2,b,2,01,true
          corrected,1,a,3,02,true
          corrected,2,b,3,03,false
          first record,1,a,4,01,true
          first record,2,b,4,04,false
          first record,2,b,5,02,true
          name,2,b,6,02,true
          name,1,a,6,02,true
          shared,1,a,8,01,true
          shared,1,a,9,02,true
          shared,2,b,9,01,true
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select file_id, record_number, 'N' as control_number, 'D' as deliverer_account,
              (record_number = 8)::text as receiver_account
          from generate_series(1, 2) as file_id, generate_series(1, 9) as record_number
    expect:
      format: csv
      rows: |
        transfer_id,status,status_file_name
        answered-1,sent,a
        refused-1,firm_rejected,a
        corrected-1,corrected,a
        first record-1,sent,a
        name-1,corrected,b
        shared-1,sent,a
        shared-2,corrected,a

  - name: the_tax_codes_15_days_never_end_past_the_year_9999
    model: int_cbrs_transfers
    given:
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          transfer_key,file_id,record_number,initiated_date,settlement_date
          A,1,1,2026-12-01,9999-12-16
          B,1,1,2026-12-01,9999-12-17
          C,1,1,9999-12-31,
      - input: ref('stg_cbrs__assets')
        format: sql
        rows: |
          select 1 as file_id, 1 as record_number, 'N' as control_number,
              'D' as deliverer_account, 'R' as receiver_account
    expect:
      format: csv
      rows: |
        transfer_key,due_date
        A,9999-12-31
        B,
        C,
