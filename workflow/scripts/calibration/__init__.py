"""The study of the tests' level and power."""
