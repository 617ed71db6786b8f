"""The one reader of CSV tables, as people, spreadsheets and instruments save them.

A kind of table is a `Layout`, and `rows.rows_in` reads it. One rule holds for all: a heading, a
unit, a corner cell or a column of numbers is understood, or refused by name.
"""
