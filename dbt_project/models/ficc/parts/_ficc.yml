models:
  - name: ficc__payments
    description: GSD's and GCF's funds, and the contract money of their trades.
  - name: ficc__doubts
    description: Why those may not be right, apart from whole files.
  - name: ficc__funds_doubts
    description: Funds that cannot be read, or that FICC may yet state again.
  - name: ficc__blank_funds
    description: The funds records that passed the edits and give no total.
  - name: ficc__trade_doubts
    description: The days that an unreadable record, or a trade that lacks terms, bears on.
  - name: ficc__repeat_doubts
    description: The trades that an earlier day's record, sent again, may have set back.
  - name: ficc__adjustment_doubts
    description: The funds and the days of trades that rest on an adjusted record.
  - name: ficc__snapshots
    description: The loaded files that each say all that an older one of their day could.
  - name: ficc__short_files
    description: The files that lack their last record or two, to go by how their sender counts.
  - name: ficc__missing_files
    description: The files that a participant's last five settlement days lead one to expect.