models:
  - name: stg_gsd__trade_records
    description: Every GSD record about a trade, rejected or not, in the columns that GCF shares.
  - name: stg_gcf__trade_records
    description: Every GCF record about a trade, rejected or not, in the columns that GSD shares.
  - name: stg_ficc__command_rejects
    description: Records in which GSD or GCF echoes a command that it has rejected.
  - name: stg_gcf__netting_amounts
    description: The signed amount of each netted trade, lock-up, position and forward position.
  - name: stg_gcf__funds
    description: Record 21, with credits positive.
  - name: stg_ficc__unread_records
    description: The dropped records, and those that failed an edit and are about no trade.
  - name: stg_ficc__due_dates
    description: The day on which each obligation or lock-up is due.
