title: CBRS assets against their lots
formats: [cbrs-asset]
records: [A]

terms:
  identified_by: case when asset_category = 'OPT' then 'option' when cusip is not null then 'isin' else 'description' end
  # Each lot, beside the last asset before it.
  lots_and_assets: |
    select
      lot.file_id, lot.record_number, lot.record_content, lot.quantity,
      case
        when asset.is_forced_long or not $counts_signs or lot.quantity_sign = 'L' then lot.quantity
        when lot.quantity_sign = 'S' then -lot.quantity
      end as signed_quantity,
      asset.record_number as asset_record,
      asset.record_content in ('03', '04') as asset_travels_alone,
      asset.identified_by, asset.is_forced_long, asset.asset_category,
      asset.record_content as asset_content, asset.transaction_type, asset.option_expiry_date,
      asset.contra_id, asset.contra_firm_type, asset.submitter_id, asset.submitter_firm_type,
      asset.receiver_account, asset.deliverer_account,
      $parties_agree as has_its_parties,
      lot.control_number is not distinct from asset.control_number as has_its_number,
      case asset.identified_by
        when 'option' then
          (lot.option_symbol, lot.put_or_call, lot.option_expiry_date, lot.strike_whole, lot.strike_fraction)
          is not distinct from
          (asset.option_symbol, asset.put_or_call, asset.option_expiry_date, asset.strike_whole, asset.strike_fraction)
        when 'isin' then
          (lot.isin_country, lot.cusip, lot.isin_check_digit)
          is not distinct from (asset.isin_country, asset.cusip, asset.isin_check_digit)
        else lot.asset_description is not distinct from asset.asset_description
      end as has_its_security
    from records(T) as lot
    join (
      select file_id, record_number,
        max(asset_record) over (partition by file_id order by record_number) as asset_record
      from (
        select file_id, record_number, record_number as asset_record from records(A) as assets
        union all
        select file_id, record_number, null from records(T) as lots
      ) as both_types
    ) as places using (file_id, record_number)
    join (
      select *, $identified_by as identified_by, $is_forced_long as is_forced_long
      from records(A) as assets
    ) as asset on asset.file_id = places.file_id and asset.record_number = places.asset_record
  is_alike: has_its_security and has_its_parties
  is_its_lot: has_its_number and $is_alike and asset_travels_alone is not true
  signed_quantity: >-
    case when $is_forced_long or not $counts_signs or quantity_sign = 'L' then quantity
    when quantity_sign = 'S' then -quantity end
  lacks_its_lots: record_content in ('01', '02') and lot_count is null and file_has_lots

lookups:
  - records: [T]
    query: |
      select file_id, record_number, identified_by,
        has_its_number and asset_travels_alone is not true as follows_its_number,
        has_its_security,
        contra_id as its_asset_contra_id, contra_firm_type as its_asset_contra_firm_type,
        submitter_id as its_asset_submitter_id, submitter_firm_type as its_asset_submitter_firm_type,
        receiver_account as its_asset_receiver_account, deliverer_account as its_asset_deliverer_account,
        case when $is_its_lot then asset_content end as its_content,
        case when $is_its_lot then option_expiry_date end as its_factor_date,
        case when $is_its_lot then asset_record end as asset_record,
        case when $is_its_lot then asset_category end as its_category,
        case when $is_its_lot then transaction_type end as its_type,
        case when $is_its_lot then submitter_firm_type end as its_submitter_type,
        case when $is_its_lot then is_forced_long end as its_forced_long
      from $lots_and_assets as lots
  - records: [A]
    query: |
      select file_id, asset_record as record_number, asset_record,
        true as has_lot_of_its_number,
        bool_or(has_its_security) as has_lot_of_its_security,
        nullif(count(*) filter (where $is_alike), 0) as lot_count,
        sum(signed_quantity) filter (where $is_alike) as lot_quantity,
        bool_and((signed_quantity <> 0) is true) filter (where $is_alike) as lots_have_quantities,
        bool_or((record_content = '02') is true) filter (where $is_alike) as has_corrected_lot
      from $lots_and_assets as lots
      where has_its_number
      group by file_id, asset_record
  - records: [A]
    key: [file_id]
    query: select distinct file_id, true as file_has_lots from records(T) as lots
  - records: [A]
    query: |
      select * from (
        select file_id, record_number,
          case when (receiver_account, deliverer_account) is distinct from
              (first_value(receiver_account) over same_key, first_value(deliverer_account) over same_key)
            then first_value(record_number) over same_key end as namesake_record
        from records(A) as assets
        where record_content = '01'
        window same_key as (
          partition by file_id, control_number collate "C", transaction_type,
            case $identified_by
              when 'option' then concat_ws('|', option_symbol, put_or_call, option_expiry_date, strike_whole, strike_fraction)
              when 'isin' then isin_country || cusip
              else asset_description
            end collate "C",
            case when transaction_type = '01' then acats_sequence end,
            case when submitter_firm_type <> 'AGTNBR' then submitter_id end,
            case when contra_firm_type <> 'AGTNBR' then contra_id end
          order by record_number
        )
      ) as originals
      where namesake_record is not null

edits:
  - id: CBRS-139
    outcome: warn
    when: {record_content: [01, 02]}
    fails_if: file_has_lots is null
    once_per_file: true
    fails_check: true
    message: >-
      Expected tax lots, and the file has none, so the lot edits did not run. It loads as an
      extract of assets only, but CBRS would reject its originals and corrections.
  - id: CBRS-108
    outcome: reject
    fields: [control_number]
    fails_if: $lacks_its_lots and has_lot_of_its_number is null
    message: Expected the asset to be followed by its tax lots, with the same control number.
  - id: CBRS-109
    outcome: reject
    fields: [isin_country, cusip, isin_check_digit]
    fails_if: $lacks_its_lots and not has_lot_of_its_security and $identified_by = 'isin'
    message: Expected the asset's lots to have its country, CUSIP and check digit.
  - id: CBRS-110
    outcome: reject
    fields: [put_or_call, option_symbol, option_expiry_date, strike_whole, strike_fraction]
    fails_if: $lacks_its_lots and not has_lot_of_its_security and $identified_by = 'option'
    message: Expected the option's lots to have its five terms.
  - id: CBRS-111
    outcome: reject
    fields: [asset_description]
    fails_if: $lacks_its_lots and not has_lot_of_its_security and $identified_by = 'description'
    message: Expected the asset's lots to have its description, since it has no CUSIP.
  - id: CBRS-107
    outcome: reject
    fields: [quantity]
    when: {record_content: [01, 02]}
    fails_if: $signed_quantity <> lot_quantity and lots_have_quantities
    found: translate(trim_scale($signed_quantity) || ' against ' || trim_scale(lot_quantity) || ' in its lots', '.', ',')
    message: >-
      Expected the asset's quantity to be the total of its lots, in which a short one subtracts since
      the edition of 2023; a comma is the decimal mark.
  - id: CBRS-005
    outcome: reject
    fields: [record_content]
    fails_if: record_content = '02' and not has_corrected_lot
    message: Expected a correction to have at least one lot that is itself marked 02.
  - id: CBRS-006
    outcome: warn
    fields: [record_content]
    fails_if: record_content in ('03', '04') and lot_count is not null
    message: Expected no tax lots after a firm reject or a request.
  - id: CBRS-140
    outcome: warn
    fields: [receiver_account, deliverer_account]
    fails_if: namesake_record is not null
    found: "'other accounts than record ' || namesake_record"
    message: >-
      Expected one pair of accounts for one control number, security and pair of firms; these
      originals are kept as two transfers.

  - id: LOT-041
    records: [T]
    outcome: reject
    fields: [control_number]
    fails_if: follows_its_number is not true
    message: Expected the lot to follow an original or corrected asset with the same control number.
  - id: LOT-042
    records: [T]
    outcome: reject
    fields: [isin_country, cusip, isin_check_digit]
    fails_if: follows_its_number and not has_its_security and identified_by = 'isin'
    message: Expected the lot to have its asset's country, CUSIP and check digit.
  - id: LOT-043
    records: [T]
    outcome: reject
    fields: [put_or_call, option_symbol, option_expiry_date, strike_whole, strike_fraction]
    fails_if: follows_its_number and not has_its_security and identified_by = 'option'
    message: Expected the lot to have its option's five terms.
  - id: LOT-044
    records: [T]
    outcome: reject
    fields: [asset_description]
    fails_if: follows_its_number and not has_its_security and identified_by = 'description'
    message: Expected the lot to have its asset's description, since the asset has no CUSIP.

  - id: CBRS-141
    records: [A, T]
    outcome: reject
    falls_with: asset_record
    message: An asset and its lots stand or fall together, and another of them is rejected.
