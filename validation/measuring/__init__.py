"""A model against the reference: errors, statistics and windows. Start at `compare`.

`plan` picks the bodies and dates. `sides` brings model and truth to the same terms, `series`
subtracts them on every date by the formulas in `metrics`, and `statistics`, `windows`, `holds` and
`curves` boil that down to a `report`. `lookup` does the same for one date.
"""
