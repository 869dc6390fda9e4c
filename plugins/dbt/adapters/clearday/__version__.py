"""dbt asks each adapter for the release of dbt that it goes with."""

version = "1.11.0"
