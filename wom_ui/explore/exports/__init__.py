"""A scenario's report and workbook."""
