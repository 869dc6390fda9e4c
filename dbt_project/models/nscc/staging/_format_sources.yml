# Generated from the layouts by `make docs`.
sources:
- name: nscc_03701
  schema: staging
  description: NSCC correspondent clearing input (03701)
  tables:
  - {name: detail, identifier: nscc_03701__detail, description: Trade}
- name: nscc_cts
  schema: staging
  description: NSCC Consolidated Trade Summary
  tables:
  - {name: SR, identifier: nscc_cts__sr, description: Summary of trades}
  - {name: BO, identifier: nscc_cts__bo, description: Balance order}
  - {name: unknown, identifier: nscc_cts__unknown, description: Record of a type that has no layout}
- name: nscc_utc
  schema: staging
  description: NSCC Universal Trade Capture output
  tables:
  - {name: detail, identifier: nscc_utc__detail, description: Trade}
