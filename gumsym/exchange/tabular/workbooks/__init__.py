"""Sheets of xlsx, xls and ods workbooks, as they show their cells."""
