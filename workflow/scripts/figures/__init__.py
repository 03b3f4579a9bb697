"""A script for each figure."""
