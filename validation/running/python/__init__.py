"""The child process for Python code, as `node/` is for JavaScript. Start at `runner`.

It runs in the user's interpreter, so it needs only the standard library of Python 3.8, and imports
nothing else of ours. NumPy is used only if that interpreter has it.
"""

import sys

#: The modules that any script finds already imported.
MODULES_AT_START = sys.modules.keys() - {__name__}
