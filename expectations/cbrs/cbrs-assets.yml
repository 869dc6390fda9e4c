title: CBRS assets
formats: [cbrs-asset]
records: [A]

# Record content: 01 original, 02 correction, 03 firm reject, 04 request.

terms:
  takes_options: transaction_type in ('01', '04', '06', '08', '09', '10')
  is_forced_long: >-
    'AGTNBR' in (contra_firm_type, submitter_firm_type)
    or transaction_type in ('46', '51', '56', '57')
  needs_acats_sequence: greatest(initiated_date, settlement_date) > '2012-07-26'
  # The agent is the contra of a withdrawal, and of a reject or request of a deposit.
  contra_is_looked_up: >-
    record_content in ('01', '02') and transaction_type in ('36', '37')
    or record_content in ('03', '04') and transaction_type in ('26', '27', '28')
  is_acats_number: length(control_number) = 14 and is_digits(control_number) and not indented(control_number)
  is_of_a_leap_year: control_number ~ '^(..(0[48]|[2468][048]|[13579][26])|2000)'
  contra_type: case contra_firm_type when 'DTCPRC' then 'DTCPRT' when 'CBRACK' then 'CBRACT' else contra_firm_type end
  submitter_type: case submitter_firm_type when 'DTCPRC' then 'DTCPRT' when 'CBRACK' then 'CBRACT' else submitter_firm_type end

normalised:
  isin_country: coalesce(isin_country, 'US')
  quantity: trunc(quantity, 4)
  contra_firm_type: $contra_type
  submitter_firm_type: $submitter_type

edits:
  # The record
  - id: CBRS-001
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: "true"
    message: Expected record type A or T; this record is kept as text and not read.
  # A line that lost only trailing blanks is an ordinary form; one that is short and still ends
  # in a blank lost something else, unless all its fields are there.
  - id: CBRS-003
    records: [A, T]
    outcome: reject
    fails_if: record_size <> 1000 and (length(raw) > 1000 or record_size between length(raw) + 1 and last_field_end() - 1)
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 1000 bytes.
  - id: CBRS-003
    records: [A, T]
    outcome: warn
    fails_if: record_size <> 1000
    once_per_file: true
    message: Expected records of 1000 bytes; these were read as if only trailing blanks differ.
  - {id: CBRS-002, outcome: reject, each: [record_length], required: true, readable: true, one_of: [1000]}
  - {id: CBRS-004, outcome: reject, each: [record_content], required: true, one_of: [01, 02, 03, 04]}
  - id: CBRS-007
    editions: [2015]
    outcome: reject
    each: [transaction_type]
    required: true
    one_of: [01, 02, 03, 04, 05, 06, 07, 08, 09, 10, 26, 27, 28, 36, 37, 41, 46, 51, 56, 57]
  - id: CBRS-007
    editions: [2023]
    outcome: reject
    each: [transaction_type]
    required: true
    one_of: [01, 02, 03, 04, 05, 06, 07, 08, 09, 10, 26, 27, 28, 36, 37, 41, 46, 51, 56, 57, 58, 59]
  - {id: CBRS-137, records: [A, T], outcome: warn, each: ["kind:filler"], readable: true}

  # Control numbers
  - {id: CBRS-008, outcome: reject, each: [control_number], required: true}
  - id: CBRS-009
    outcome: reject
    fields: [control_number]
    when: {record_content: [01, 02, 04], transaction_type: [01]}
    fails_if: not $is_acats_number
    message: Expected an ACATS control number on transaction type 01, which is 14 digits, left-justified.
  - id: CBRS-010
    outcome: warn
    fields: [control_number]
    when: {record_content: [03], transaction_type: [01]}
    fails_if: not $is_acats_number
    message: Expected an ACATS control number on transaction type 01, which is 14 digits, left-justified.
  - id: CBRS-011
    outcome: warn
    fields: [control_number]
    when: {record_content: [01, 02, 04], transaction_type: [01]}
    fails_if: >-
      substr(control_number, 5, 3) not between '001' and '365' and $is_acats_number
      and not (substr(control_number, 5, 3) = '366' and $is_of_a_leap_year)
    message: Expected an ACATS control number to start with a year and a day of that year.
  - id: CBRS-012
    outcome: warn
    fields: [control_number]
    when: {record_content: [01, 02, 04], transaction_type: [02, 03]}
    fails_if: length(control_number) <> 16
    message: Expected an IMS transaction id of 16 characters on transaction types 02 and 03.
  - id: CBRS-013
    outcome: warn
    fields: [control_number]
    when: {record_content: [01, 02, 04], transaction_type: [41]}
    fails_if: control_number !~ '^[0-9]{3}.{6,23}$' or left(control_number, 3) not between '001' and '366'
    message: >-
      Expected, on transaction type 41, a day of the year in 3 digits, a participant number of 5
      characters and an account of at most 18.
  - id: CBRS-014
    outcome: warn
    fields: [control_number]
    when: {record_content: [01, 02, 04], transaction_type: [46, 51]}
    fails_if: not starts_with(control_number, 'CATS')
    message: Expected a control number that starts with CATS on transaction types 46 and 51.
  - id: CBRS-015
    outcome: warn
    needs: original transfer
    fields: [control_number]
    message: Expected the reference that the transfer itself had.
  - id: CBRS-016
    outcome: warn
    needs: earlier record
    fields: [control_number]
    message: Expected a firm reject to repeat the control number of the record that it refuses.
  - {id: CBRS-017, outcome: reject, each: [alternate_control_number], required: true, when: {transaction_type: [46, 51]}}
  - id: CBRS-019
    outcome: warn
    fields: [alternate_control_number]
    when: {transaction_type: [46, 51]}
    fails_if: length(alternate_control_number) <> 14 or not is_digits(alternate_control_number)
    message: Expected an ACATS control number of 14 digits.

  # The firms
  - id: CBRS-020
    outcome: reject
    fields: [contra_id]
    when: {record_content: [01, 02]}
    fails_if: blank(contra_id) and not $contra_is_looked_up
    message: Expected a contra; an original or correction may omit it only on transaction types 36 and 37.
  - id: CBRS-024
    outcome: reject
    fields: [contra_id]
    when: {record_content: [03, 04]}
    fails_if: blank(contra_id) and not $contra_is_looked_up
    message: Expected a contra; a reject or request may omit it only on transaction types 26, 27 and 28.
  - id: CBRS-029
    outcome: reject
    fields: [contra_id]
    fails_if: not is_full(contra_id)
    message: Expected a firm number of 8 characters, padded with leading zeros.
  - {id: CBRS-030, outcome: reject, each: [submitter_id], required: true}
  - id: CBRS-031
    outcome: reject
    fields: [submitter_id]
    fails_if: not is_full(submitter_id)
    message: Expected a firm number of 8 characters, padded with leading zeros.
  - id: CBRS-032
    outcome: warn
    each: [contra_id, submitter_id]
    fails_if: not is_digits($field)
    message: Expected a firm number of digits only.
  - id: CBRS-033
    outcome: reject
    needs: firm directory's types
    fields: [contra_id, contra_firm_type]
    fails_if: lists_any(contra_firm_type) and not is_listed_as(contra_id, contra_firm_type)
    message: &of_its_kind Expected each firm number to be of the kind that its firm type names.
  - id: CBRS-033
    outcome: reject
    needs: firm directory's types
    fields: [submitter_id, submitter_firm_type]
    fails_if: lists_any(submitter_firm_type) and not is_listed_as(submitter_id, submitter_firm_type)
    message: *of_its_kind
  - {id: CBRS-034, outcome: reject, each: [contra_firm_type], required: true, one_of: [AGTNBR, CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-035, outcome: reject, each: [submitter_firm_type], required: true, one_of: [AGTNBR, CBRACT, DTCPRT, NSCPRT]}
  - id: CBRS-138
    outcome: warn
    each: [contra_firm_type, submitter_firm_type]
    fails_if: sent_$field <> $field
    message: Expected DTCPRT, not DTCPRC, and CBRACT, not CBRACK; the 2015 layout misspells them.

  # The transfer agent
  - id: CBRS-021
    outcome: reject
    needs: security master's unsponsored ADRs
    fields: [contra_id]
    when: {record_content: [01, 02]}
    fails_if: $contra_is_looked_up and blank(contra_id) and is_unsponsored_adr
    message: Expected a contra, since an unsponsored ADR has no single transfer agent.
  - id: CBRS-025
    outcome: reject
    needs: security master's unsponsored ADRs
    fields: [contra_id]
    when: {record_content: [03, 04]}
    fails_if: $contra_is_looked_up and blank(contra_id) and is_unsponsored_adr
    message: Expected a contra, since an unsponsored ADR has no single transfer agent.
  - id: CBRS-022
    outcome: normalise
    needs: security master's transfer agents
    fields: [contra_id]
    when: {record_content: [01, 02]}
    fails_if: $contra_is_looked_up and blank(contra_id) and transfer_agent is not null and not is_unsponsored_adr
    found: "'(blank); agent ' || transfer_agent"
    message: CBRS fills in the security's transfer agent as the contra.
  - id: CBRS-026
    outcome: normalise
    needs: security master's transfer agents
    fields: [contra_id]
    when: {record_content: [03, 04]}
    fails_if: $contra_is_looked_up and blank(contra_id) and transfer_agent is not null and not is_unsponsored_adr
    found: "'(blank); agent ' || transfer_agent"
    message: CBRS fills in the security's transfer agent as the contra.
  - id: CBRS-023
    outcome: normalise
    needs: security master's transfer agents
    fields: [contra_id]
    when: {record_content: [01]}
    fails_if: $contra_is_looked_up and contra_id <> transfer_agent
    found: contra_id || '; agent ' || transfer_agent
    message: CBRS replaces the contra with the security's transfer agent.
  - id: CBRS-027
    outcome: normalise
    needs: security master's transfer agents
    fields: [contra_id]
    when: {record_content: [04]}
    fails_if: $contra_is_looked_up and contra_id <> transfer_agent
    found: contra_id || '; agent ' || transfer_agent
    message: CBRS replaces the contra with the security's transfer agent.
  - id: CBRS-028
    outcome: reject
    needs: security master's transfer agents
    fields: [contra_id]
    fails_if: $contra_is_looked_up and blank(contra_id) and transfer_agent is null and is_unsponsored_adr is not true
    message: Expected a contra, since the security master has no transfer agent for the security.

  # The customer's accounts
  - id: CBRS-066
    outcome: reject
    each: [receiver_account]
    required: true
    when: {record_content: [01, 02], transaction_type: [01, 02, 03, 05, 06, 07, 08, 09, 10, 46, 51, 56, 57]}
  - id: CBRS-067
    outcome: reject
    each: [deliverer_account]
    required: true
    when: {record_content: [01, 02], transaction_type: [01, 02, 03, 05, 06, 07, 08, 09, 10, 46, 51, 56, 57]}
  - id: CBRS-068
    outcome: reject
    each: [deliverer_account]
    required: true
    when: {record_content: [01, 02], transaction_type: [04]}
  - id: CBRS-069
    outcome: warn
    needs: earlier record
    fields: [receiver_account, deliverer_account]
    message: Expected a firm reject to repeat the accounts of the record that it refuses.
  - id: CBRS-070
    outcome: warn
    needs: original transfer
    fields: [receiver_account, deliverer_account]
    message: Expected a request to name the accounts of the transfer.

  # The security
  - id: CBRS-099
    outcome: reject
    each: [asset_category]
    required: true
    one_of: [ALT, ANNU, CDCP, CORP, EQU, FCUR, FDEB, FEQU, GOVT, LPAR, MBS, MFNM, MUNI, OPT, REIT, RGT, UARP, UDSC, UIT, UNT, WAR, ZERO]
  - id: CBRS-099
    outcome: reject
    fields: [asset_category]
    fails_if: indented(asset_category)
    message: Expected asset_category to be left-justified.
  - {id: CBRS-100, outcome: reject, each: [asset_category], fields: [transaction_type], one_of: [MFNM], when: {transaction_type: [46, 51, 56, 57]}}
  - {id: CBRS-101, outcome: reject, each: [asset_category], fields: [transaction_type], one_of: [OPT], when: {transaction_type: [08]}}
  - {id: CBRS-102, outcome: reject, each: [transaction_type], fields: [asset_category], one_of: [01, 04, 06, 08, 09, 10], when: {asset_category: [OPT]}}
  - id: CBRS-071
    outcome: normalise
    fields: [isin_country]
    fails_if: sent_isin_country is null
    message: A blank country is taken as US.
  - id: CBRS-072
    outcome: warn
    fields: [isin_country]
    fails_if: isin_country <> 'US' and isin_country !~ '^[A-Z]{2}$'
    message: Expected a country code of 2 capital letters.
  - id: CBRS-073
    outcome: reject
    fields: [cusip]
    fails_if: blank(cusip) and asset_category <> 'OPT' and transaction_type <> '41'
    message: Expected a CUSIP; only an option or transaction type 41 may omit it.
  - id: CBRS-074
    outcome: reject
    fields: [cusip, asset_description]
    fails_if: blank(cusip) and blank(asset_description) and transaction_type <> '41'
    message: Expected a CUSIP or a description.
  - id: CBRS-095
    outcome: reject
    fields: [cusip, asset_description]
    fails_if: blank(cusip) and blank(asset_description) and transaction_type = '41'
    message: Expected a description, since transaction type 41 has no CUSIP here.
  - id: CBRS-075
    outcome: warn
    fields: [cusip]
    fails_if: isin_country = 'US' and not is_cusip(cusip)
    message: Expected a CUSIP of 9 characters that ends in its check digit.
  - id: CBRS-076
    outcome: reject
    fields: [isin_check_digit]
    fails_if: blank(isin_check_digit) and supplied(cusip) and isin_country <> 'US'
    message: Expected the ISIN's check digit on a security from outside the US.
  - id: CBRS-077
    outcome: warn
    fields: [isin_check_digit]
    fails_if: supplied(isin_check_digit) and supplied(cusip) and isin_check_digit <> isin_digit(isin_country || cusip)
    message: Expected the check digit of the ISIN that the country and the CUSIP make.
  - id: CBRS-096
    outcome: reject
    needs: security master
    fields: [cusip, asset_description]
    fails_if: supplied(cusip) and is_on_file is not true and blank(asset_description)
    message: Expected a description, since the CUSIP is not in the security master.
  - id: CBRS-097
    outcome: normalise
    needs: security master
    fields: [cusip]
    fails_if: supplied(cusip) and is_on_file is not true and supplied(asset_description)
    message: The CUSIP is not in the security master, so CBRS marks the description as the submitter's.
  - id: CBRS-098
    outcome: warn
    fields: [asset_description]
    fails_if: blank(asset_description) and supplied(cusip)
    message: Expected a description.

  # Options
  - {id: CBRS-078, outcome: reject, each: [put_or_call], one_of: [C, P]}
  - {id: CBRS-090, outcome: reject, each: [option_expiry_date], readable: true}
  - {id: CBRS-091, outcome: reject, each: [strike_whole], readable: true}
  - {id: CBRS-092, outcome: reject, each: [strike_fraction], readable: true, when: {record_content: [01, 02]},
     message: &fraction "Expected strike_fraction to be 3 digits, or blank."}
  - {id: CBRS-093, outcome: reject, each: [strike_fraction], readable: true, when: {record_content: [03, 04]},
     message: *fraction}
  - {id: CBRS-080, outcome: reject, each: [put_or_call], required: true, when: {asset_category: [OPT]}}
  - {id: CBRS-082, outcome: reject, each: [option_symbol], required: true, when: {asset_category: [OPT]}}
  - {id: CBRS-084, outcome: reject, each: [option_expiry_date], required: true, when: {asset_category: [OPT]}}
  - {id: CBRS-086, outcome: reject, each: [strike_whole], required: true, when: {asset_category: [OPT]}}
  - {id: CBRS-088, outcome: reject, each: [strike_fraction], required: true, when: {asset_category: [OPT]}}
  - id: CBRS-079
    outcome: reject
    fields: [put_or_call]
    fails_if: put_or_call is not null and not $takes_options
    message: &no_options Expected no option terms outside transaction types 01, 04, 06, 08, 09 and 10.
  - {id: CBRS-081, outcome: reject, fields: [option_symbol], fails_if: option_symbol is not null and not $takes_options, message: *no_options}
  - {id: CBRS-083, outcome: reject, fields: [option_expiry_date], fails_if: option_expiry_date is not null and not $takes_options and not $has_factor_date, message: *no_options}
  - {id: CBRS-085, outcome: reject, fields: [strike_whole], fails_if: strike_whole > 0 and not $takes_options, message: *no_options}
  - {id: CBRS-087, outcome: reject, fields: [strike_fraction], fails_if: strike_fraction > 0 and not $takes_options, message: *no_options}
  - id: CBRS-089
    outcome: warn
    each: [strike_whole, strike_fraction]
    fails_if: $field = 0 and not $takes_options
    message: Expected blanks on a transaction type that takes no options; CBRS may count zeros as a strike.
  - id: CBRS-094
    outcome: warn
    each: [put_or_call, option_symbol, option_expiry_date, strike_whole, strike_fraction]
    fields: [asset_category]
    fails_if: >-
      $field is not null and $takes_options and asset_category <> 'OPT'
      and not ('$field' = 'option_expiry_date' and $has_factor_date)
    message: Expected option terms only in category OPT.

  # Quantity and position
  - {id: CBRS-103, outcome: reject, each: [quantity], required: true}
  - {id: CBRS-104, outcome: reject, each: [quantity], readable: true, message: Expected quantity to be digits with at most one comma as the decimal mark.}
  - id: CBRS-106
    outcome: reject
    fields: [quantity]
    fails_if: quantity = 0
    message: Expected a quantity of at least 0,0001.
  - id: CBRS-105
    outcome: normalise
    fields: [quantity]
    fails_if: sent_quantity <> quantity
    message: A quantity is cut to 4 decimals, not rounded.
  - id: CBRS-118
    outcome: reject
    fields: [quantity_sign]
    when: {record_content: [01, 02, 03]}
    fails_if: quantity_sign = 'B'
    message: Expected L or S; only a request may have position B.
  - id: CBRS-117
    outcome: normalise
    fields: [quantity_sign]
    fails_if: >-
      quantity_sign is distinct from 'L' and $is_forced_long
      and (quantity_sign is distinct from 'B' or record_content = '04')
    message: A transfer with an agent or a fund is always long; the position is set to L.
  - id: CBRS-119
    outcome: reject
    fields: [quantity_sign]
    when: {record_content: [01, 02, 03]}
    fails_if: (blank(quantity_sign) or quantity_sign not in ('L', 'S', 'B')) and not $is_forced_long
    message: Expected position L or S.
  - id: CBRS-120
    outcome: reject
    fields: [quantity_sign]
    when: {record_content: [04]}
    fails_if: (blank(quantity_sign) or quantity_sign not in ('L', 'S', 'B')) and not $is_forced_long
    message: Expected position L, S or B.
  - id: CBRS-121
    outcome: reject
    needs: cost totals, which this layout lacks
    fields: [quantity_sign]
    message: Expected no cost totals on position B, which CBRS-118 rejects in any case.
  - id: CBRS-122
    outcome: normalise
    each: [disposition_method]
    one_of: [01, 02, 03, 04, 05, 06]
    message: A disposition method other than 01 to 06 is blanked.
  - id: CBRS-123
    outcome: normalise
    each: [covers_short]
    required: true
    when: {record_content: [01, 02]}
    message: A blank covers_short is taken as N.
  - {id: CBRS-124, outcome: warn, each: [covers_short], readable: true}
  - id: CBRS-125
    outcome: warn
    fields: [covers_short]
    when: {record_content: [04]}
    fails_if: supplied(covers_short)
    message: Expected covers_short to be blank on a request.

  # Dates
  - {id: CBRS-112, outcome: reject, each: [initiated_date], readable: true}
  - {id: CBRS-114, outcome: reject, each: [settlement_date], readable: true}
  - id: FILE-DATE
    outcome: warn
    fields: [initiated_date]
    fails_if: is_date_from_name and initiated_date > business_date
    once_per_file: true
    if_most: true
    message: Expected most transfers to be initiated by the date in the file's name.
  - id: CBRS-113
    outcome: reject
    fields: [initiated_date]
    fails_if: initiated_date > business_date
    found: bytes(initiated_date) || ', in a file of ' || to_char(business_date, 'YYYY-MM-DD')
    message: Expected an initiated date no later than the file's business date.
  - id: CBRS-115
    outcome: reject
    fields: [initiated_date, settlement_date]
    fails_if: blank(initiated_date) and blank(settlement_date) and transaction_type <> '08' and not $is_excused_dates
    message: Expected an initiated date or a settlement date.
  - {id: CBRS-116, outcome: reject, each: [settlement_date], required: true, when: {transaction_type: [08]}}

  # Firm rejects and requests
  - {id: CBRS-126, outcome: reject, each: [reject_reason], required: true, when: {record_content: [03]}}
  - {id: CBRS-127, outcome: reject, each: [reject_reason], one_of: [01, 02, 03], when: {record_content: [03]}}
  - id: CBRS-128
    outcome: reject
    fields: [reject_reason, transaction_type]
    when: {record_content: [03]}
    fails_if: reject_reason = '03' and transaction_type not in ('36', '37')
    message: Expected reject reason 03 only on transaction types 36 and 37.
  - id: CBRS-129
    outcome: normalise
    fields: [reject_reason]
    when: {record_content: [01, 02, 04]}
    fails_if: supplied(reject_reason)
    message: Only a firm reject takes a reject reason; it is blanked.
  - id: CBRS-134
    outcome: warn
    needs: earlier record
    message: Expected a firm reject to repeat the security, quantity and dates of the record that it refuses.
  - id: CBRS-135
    outcome: warn
    needs: original transfer
    message: Expected a request to name the security, quantity and dates of the transfer.
  - id: CBRS-136
    outcome: warn
    needs: original transfer
    fields: [asset_category]
    message: Expected a request to name the category that its submitter used for the asset.

  # The ACATS sequence number
  - id: CBRS-130
    outcome: reject
    fields: [acats_sequence]
    when: {transaction_type: [01]}
    fails_if: (acats_sequence > 0) is not true and $needs_acats_sequence
    message: Expected 6 digits above zero on an ACATS transfer dated after 26 July 2012.
  - id: CBRS-131
    outcome: reject
    fields: [acats_sequence]
    when: {transaction_type: [01]}
    fails_if: unreadable(acats_sequence) and $needs_acats_sequence is not true
    message: Expected an ACATS sequence number of 6 digits, or a blank.
  - id: CBRS-132
    outcome: normalise
    fields: [acats_sequence]
    fails_if: transaction_type <> '01' and supplied(acats_sequence)
    message: Only transaction type 01 takes an ACATS sequence number; it is blanked.
  - id: CBRS-133
    outcome: warn
    needs: original transfer
    fields: [acats_sequence]
    message: Expected the asset's sequence number in ACATS.
