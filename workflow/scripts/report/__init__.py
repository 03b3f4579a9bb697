"""The closing check and the report."""
