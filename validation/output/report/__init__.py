"""The report's folder: its sections, plots and CSV files."""
