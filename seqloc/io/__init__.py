"""Files and downloads: reading graphs and orders, and writing safely.

Only the command line, the plots and the package's `__init__` import this folder.
"""
