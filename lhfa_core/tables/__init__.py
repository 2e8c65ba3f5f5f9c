"""The one reading path for tables with a time column.

`layout.sniff` finds the separator, the header and the time columns. `reading.read_table` then
cuts chunks of lines into cells and parses whole columns at once; only odd cells go one by one.
"""
