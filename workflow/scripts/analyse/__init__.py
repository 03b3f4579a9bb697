"""Order, fit and test: the jobs that compute, and draw nothing."""
