"""Tables of readings as people save them.

`reader.read_table` takes a file through five stages. Where a file can be read in two ways, a stage refuses it and names
the option that settles the doubt.

1. Cells: `splitting` of text, with `delimiters`, `blanks` and `printouts`; or `workbooks/`. Both give the block of
   `cells`, from which `suffixes` sets aside the units that follow numbers.
2. Layout: `layout` tells titles, header and data apart, with `header_search`, `spans`, `unit_rows` and
   `numeric_headings`. `headings` and `labels` read each name and unit.
3. Checks: `soundness` and `footers` refuse rows that are shifted, or are no readings.
4. Columns: `survey` names them and finds those of numbers, which `columns` offers to the user.
5. Numbers, once a column is asked for: `raw` reads it, with `numerals`, `decimal_marks`, `notations` and `missing`.
"""
