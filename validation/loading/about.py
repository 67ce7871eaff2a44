"""What each built-in table and peer is, as a report says it."""

ABOUT = {
    "article": (
        "The table of the article “Drawing the Solar System” (Hazard blog, 2017), with its "
        "mistakes. The article prints Mercury to Mars; the rows of Jupiter to Pluto are from its "
        "author's solar system mapper."
    ),
    "jpl-1800-2050": "JPL's Table 1, by E. M. Standish: elements with rates, for 1800 to 2050.",
    "jpl-3000bc-3000ad": "JPL's Tables 2a and 2b, by E. M. Standish, for 3000 BC to 3000 AD.",
    "jpl-1992": "JPL's older table, from the Explanatory Supplement to the Astronomical Almanac.",
    "schlyter": "Paul Schlyter's elements, without his perturbations.",
    "asteroids": "The osculating elements of four asteroids on 2020-01-01, from JPL Horizons.",
    "fitted": "Our own elements with periodic terms, for 1800 to 2050.",
    "fitted-1550-2650": "Our own elements with periodic terms, for all of DE440.",
    "erfa": "The function plan94 of the library ERFA: a short series by Simon and others.",
    "pyephem": "The library PyEphem, which has the astronomy of XEphem.",
    "astronomy-engine": "The library Astronomy Engine, whose planets are a pruned VSOP87.",
}
