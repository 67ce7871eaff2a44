"""Blocks of text, and the terminal, Markdown and HTML that show them."""
