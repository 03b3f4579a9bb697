"""Get each data set's file."""
