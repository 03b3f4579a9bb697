"""From a file's content to a graph. `recognition` picks the reader.

A graph format has one module. Text, a sheet or a DataFrame becomes a `table`, whose layout is one
of `layouts`: a `matrix`, a `two_mode` matrix, lists of `neighbours`, or an `edge_list`. `heading`,
`footer` and `ends` find its rows and columns, and `long_lists` reads the plainest ones quickly.
`workbooks` has the readers of sheets.
"""
