"""Workbooks. `xlsx`, `ods` and `xls` give the cells that each sheet stores, and `sheet` its table.

The usual libraries fill in every blank cell, which can take gigabytes, or read an error as a blank.
"""
