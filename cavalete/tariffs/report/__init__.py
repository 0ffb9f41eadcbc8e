"""The report of a tariff review: its tables, memo, workbook and chart."""
