"""Files to take away: the report and the workbook."""
