title: CBRS firm types by transaction type
formats: [cbrs-asset]
records: [A]

# AGTNBR is a transfer agent, CBRACT another CBRS user, DTCPRT a DTC participant and NSCPRT an
# NSCC member. cbrs-edition-2023.yml has the successors of the edits that are for 2015 alone.

edits:
  # The contra of an original or correction
  - {id: CBRS-036, editions: [2015], outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [01]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-037, editions: [2015], outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [02, 03, 08, 26, 27, 28]}, one_of: [DTCPRT]}
  - {id: CBRS-038, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [04, 05, 06, 07, 09, 10]}, one_of: [CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-039, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [36, 37]}, one_of: [AGTNBR]}
  - {id: CBRS-040, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [41]}, one_of: [AGTNBR, CBRACT, DTCPRT]}
  - {id: CBRS-041, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [46, 51, 56]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-042, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [57]}, one_of: [CBRACT, DTCPRT, NSCPRT]}

  # The submitter of an original or correction
  - {id: CBRS-043, editions: [2015], outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [01]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-044, editions: [2015], outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [02, 03, 08, 36, 37]}, one_of: [DTCPRT]}
  - {id: CBRS-045, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [04, 05, 06, 07, 09, 10]}, one_of: [CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-046, editions: [2015], outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [26, 27, 28]}, one_of: [AGTNBR]}
  - {id: CBRS-047, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [41]}, one_of: [AGTNBR, CBRACT, DTCPRT]}
  - {id: CBRS-048, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [46, 51, 56]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-049, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [57]}, one_of: [CBRACT, DTCPRT, NSCPRT]}

  # The contra of a firm reject or request
  - {id: CBRS-050, editions: [2015], outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [01]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-051, editions: [2015], outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [02, 03, 08, 36, 37]}, one_of: [DTCPRT]}
  - {id: CBRS-052, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [04, 05, 06, 07, 09, 10]}, one_of: [CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-053, editions: [2015], outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [26, 27, 28]}, one_of: [AGTNBR]}
  - {id: CBRS-054, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [41]}, one_of: [AGTNBR, CBRACT, DTCPRT]}
  - {id: CBRS-055, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [46, 51, 56]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-056, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [57]}, one_of: [CBRACT, DTCPRT, NSCPRT]}

  # The submitter of a firm reject or request
  - {id: CBRS-057, editions: [2015], outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [01]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-058, editions: [2015], outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [02, 03, 08, 26, 27, 28]}, one_of: [DTCPRT]}
  - {id: CBRS-059, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [04, 05, 06, 07, 09, 10]}, one_of: [CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-060, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [36, 37]}, one_of: [AGTNBR]}
  - {id: CBRS-061, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [41]}, one_of: [AGTNBR, CBRACT, DTCPRT]}
  - {id: CBRS-062, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [46, 51, 56]}, one_of: [DTCPRT, NSCPRT]}
  - {id: CBRS-063, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [57]}, one_of: [CBRACT, DTCPRT, NSCPRT]}

  # Who faces whom
  - id: CBRS-064
    outcome: warn
    fields: [contra_firm_type, submitter_firm_type]
    when: {transaction_type: [41]}
    fails_if: contra_firm_type = submitter_firm_type and contra_firm_type in ('AGTNBR', 'DTCPRT')
    message: Expected an agent on one side of transaction type 41, and a firm on the other.
  - id: CBRS-065
    outcome: reject
    needs: firm directory's funds
    fields: [contra_id, submitter_id, transaction_type]
    when: {transaction_type: [46, 51, 56, 57]}
    fails_if: >-
      is_listed_as(submitter_id, 'FUND') = is_listed_as(contra_id, 'FUND')
      or transaction_type in ('46', '51')
      and is_listed_as(submitter_id, 'FUND') <> ((transaction_type = '46') = (record_content in ('01', '02')))
    message: Expected a fund and a firm, with the fund delivering on transaction type 46 and receiving on 51.
