"""`seqloc.compare`: one regression for each part, all in one shape and one unit."""
