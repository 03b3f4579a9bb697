"""Speed, each row beside its peer in one run: `make bench`."""
