"""The paper's null distributions, tests and power. They need none of the later tests."""
