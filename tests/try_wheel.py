"""Build a wheel, install it in a new environment, and run it from another folder."""

import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)

    def run(*command):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, timeout=900)

    # From a copy, so that no earlier build can supply a file that the wheel would lack.
    leftovers = shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__", "reports")
    shutil.copytree(ROOT, folder / "source", ignore=leftovers)
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "./source")
    venv.create(folder / "env", with_pip=True)
    run(folder / "env/bin/pip", "install", "--quiet", *folder.glob("*.whl"))
    kepler = folder / "env/bin/kepler"
    run(kepler, "report")
    run(kepler, "tables", "source/kepler/tables/fitted.toml")
    run(kepler, "map", "--model", "fitted", "--start", "2040", "--out", "map.html")
    (folder / "e.py").write_text("def f(body, jd): return {'mars': (2e8, 0, 0)}.get(body)")
    (folder / "e.js").write_text("const f = (body, jd) => ({ mars: [2e8, 0, 0] })[body];")
    for engine in ("e.py:f", "e.js:f") if shutil.which("node") else ("e.py:f",):
        run(kepler, "position", "mars", "2017", "--model", engine)
    assert "52.33%" in (folder / "reports/latest/index.html").read_text(encoding="utf-8")
    assert "plotly.js" in (folder / "reports/latest/explore.html").read_text(encoding="utf-8")
print("The wheel installs and runs.")
