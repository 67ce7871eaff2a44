"""The report's plots. Each title states what the plot shows to be so."""
