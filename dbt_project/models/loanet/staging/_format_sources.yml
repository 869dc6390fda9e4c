# Generated from the layouts by `make docs`.
sources:
- name: loanet_input
  schema: staging
  description: Loanet contract compare input
  tables:
  - {name: detail, identifier: loanet_input__detail, description: Contract}
  - {name: unknown, identifier: loanet_input__unknown, description: Record of a type that has no layout}
- name: loanet_output
  schema: staging
  description: Loanet contract compare output
  tables:
  - {name: detail, identifier: loanet_output__detail, description: Contract}
  - {name: unknown, identifier: loanet_output__unknown, description: Record of a type that has no layout}
