"""Loaders as a competent user would write them. They fill the same staging tables."""
