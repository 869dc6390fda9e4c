# Generated from the layouts by `make docs`.
sources:
- name: cbrs_asset
  schema: staging
  description: DTCC CBRS asset and tax-lot input
  tables:
  - {name: A, identifier: cbrs_asset__a, description: Asset}
  - {name: T, identifier: cbrs_asset__t, description: Tax lot}
  - {name: unknown, identifier: cbrs_asset__unknown, description: Record of a type that has no layout}
- name: cbrs_output
  schema: staging
  description: DTCC CBRS output
  tables:
  - {name: AO, identifier: cbrs_output__ao, description: Asset}
  - {name: TO, identifier: cbrs_output__to, description: Tax lot}
  - {name: unknown, identifier: cbrs_output__unknown, description: Record of a type that has no layout}
