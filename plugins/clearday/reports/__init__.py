"""The morning view, the daily page, exports and the dashboards."""
