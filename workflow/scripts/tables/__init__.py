"""A script for each table."""
