"""The report's plots. Each title states what the plot shows to be so.

A public function here only describes a picture; the private one that it names draws it later.
"""
