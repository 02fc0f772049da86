"""What every feature draws and writes with: charts, widgets, tables and formats."""
