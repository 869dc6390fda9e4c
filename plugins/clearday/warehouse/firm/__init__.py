"""A firm's own dbt models: a project apart from Clearday's, built after it."""
