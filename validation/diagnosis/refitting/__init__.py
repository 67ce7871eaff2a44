"""Evidence from a refit: remove a supposed cause, or free a number or two, and measure again.

`search` tries causes in sets, and `shared` says which to try on which model. `number_search` looks
for one or two wrong numbers in a row, and `numbers` puts them in the terms of the user's file.
"""
