title: CBRS input, edition of 2015 only
formats: [cbrs-asset]
editions: [2015]
records: [A]

# Each edition gives these terms its own meaning, for the edits that both have.
terms:
  has_factor_date: "false"
  is_excused_dates: "false"
  parties_agree: "true"
  counts_signs: "false"

edits:
  - id: CBRS-018
    outcome: normalise
    fields: [alternate_control_number]
    fails_if: supplied(alternate_control_number) and transaction_type not in ('46', '51')
    message: Only transaction types 46 and 51 take an alternate control number; it is blanked.
