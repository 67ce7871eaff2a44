"""The truth: JPL's kernels through Skyfield, and files from Horizons.

`reference` joins them. Skyfield opens a kernel (`kernel_file`), chains its segments (`kernel`), and
adds light time and an observer (`observing`, `site`). The one shortcut is `chebyshev`; every run
compares it with Skyfield on each body's worst date.
"""
