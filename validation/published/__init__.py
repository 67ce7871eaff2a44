"""The published elements of the planets, and all that can be told by comparing with them.

Beside a user's table, a published one is called an original.

`fields` and `units` name what a number can be, `tables` holds the numbers, and `likeness` says when
two numbers are alike. On those rest `recognition` (which planet, field and unit is this?), `phases`
(of which date?), `lengths` (in which unit of length?) and `copies` (copied from which original?).
"""
