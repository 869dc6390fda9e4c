"""PostgreSQL: the server, the ledger, staging tables and queries."""
