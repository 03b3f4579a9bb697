"""What the Snakefile and the scripts share."""
