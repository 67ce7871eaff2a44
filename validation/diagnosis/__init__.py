"""Why a model is wrong. A wrong diagnosis is worse than none. Start at `diagnose`.

A cause is one file in `causes`; a set of them is an `Account`, which predicts the model's output.
Three kinds of evidence propose causes: `copies`, `recovery` and `refitting`. `inquiry` asks them
in turn, and hands each `Proposal` to the `audit`, which alone decides what counts. `verdict`
judges the whole, `wording` says it, and `patch` writes the right numbers into the user's file.
"""
