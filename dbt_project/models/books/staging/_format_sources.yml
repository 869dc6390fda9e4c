# Generated from the layouts by `make docs`.
sources:
- name: book_trades
  schema: staging
  description: The firm's own trades
  tables:
  - {name: trade, identifier: book_trades__trade, description: Trade}
