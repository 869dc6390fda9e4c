title: FICC GCF Repo comparison (752) and netting (754)
formats: [gcf-752, gcf-754]

edits:
  - id: GCF-001
    records: [02]
    outcome: warn
    fields: [expected_settlement]
    fails_if: expected_settlement is distinct from 'N'
    message: Expected N as the expected settlement of a trade compared with changes.
  - id: GCF-002
    records: [09, 10, 34]
    outcome: warn
    fields: [password]
    fails_if: unreadable(password)
    message: Expected a blank password; the archived original of this file holds one.
  - id: GCF-003
    records: [34]
    outcome: warn
    fields: [command]
    fails_if: command is distinct from 'MFY'
    message: Expected command MFY on a rejected change.
  - id: GCF-003
    records: [34]
    outcome: warn
    fields: [password_error]
    fails_if: password_error
    message: Expected no password error on a rejected change.
  - id: GCF-004
    records: [40]
    outcome: warn
    fields: [affirmation_time]
    fails_if: affirmation_time <> 'OVERNIGHT' and affirmation_time !~ '^([01][0-9]|2[0-3])(:[0-5][0-9]){2}[.][0-9]{2}$'
    message: Expected a time as HH:MM:SS.SS, or OVERNIGHT.
  - id: GCF-004
    records: [40]
    outcome: warn
    fields: [affirmed_by, affirmation_time]
    fails_if: (affirmation_time is not distinct from 'OVERNIGHT') <> (affirmed_by is not distinct from 'SYSTEM')
    message: Expected SYSTEM and OVERNIGHT to go together.
  - id: GCF-005
    records: [26]
    outcome: reject
    fields: [amount, use_amount_formatted, amount_formatted]
    fails_if: use_amount_formatted and (amount <> 0 or blank(amount_formatted))
    message: Expected a formatted amount and a plain amount of zero, since the indicator is Y.
  - id: GCF-006
    records: [26]
    outcome: warn
    fields: [amount, use_amount_formatted]
    fails_if: not use_amount_formatted and amount = 0
    message: Expected a plain amount above zero, since the indicator is N.
  - id: GCF-007
    records: [28]
    outcome: warn
    fields: [forward_mark_sign, forward_mark_allocation]
    fails_if: forward_mark_sign = 'C' and forward_mark_allocation <> 0
    message: Expected no mark allocation when the forward mark is a credit.
  - id: GCF-008
    records: [39]
    outcome: warn
    fields: [reserved_status]
    fails_if: supplied(reserved_status)
    message: Expected the reserved status to be blank.
