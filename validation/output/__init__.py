"""Results as text, pages, plots and files, with a folder for each."""
