"""From wrong numbers to a patch. A patch that breaks code is worse than none.

`obstacles` says which numbers must be left alone, `literals` changes the others in the text,
`rereading` reads that text again, and `unified` writes the difference. `making` joins them, and
measures what was read as the audit's proof does.
"""
