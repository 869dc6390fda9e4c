"""What people are shown of the warehouse: the queries, the daily page, Data Docs and exports."""
