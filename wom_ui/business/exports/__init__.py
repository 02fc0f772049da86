"""A business's report and workbook."""
