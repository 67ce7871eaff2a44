"""What a program can rely on: names with their signatures, commands with their flags, JSON keys.

Run under a released version, in an empty folder, this file prints its surface.json.
"""

import contextlib
import importlib
import inspect
import io
import json
from pathlib import Path

import typer

from validation.cli import app, main

SPAN = ["--start", "2000", "--end", "2010", "--step", "20", "--bodies", "earth,mars"]
DOCUMENTS = {
    "report": ["report", *SPAN],
    "check": ["check", "--max", "mars=1km", *SPAN],
    "diagnose": ["diagnose", "--step", "300", "--bodies", "earth"],
    "position": ["position", "mars", "2017"],
    "distance": ["distance", "earth", "mars", "2017"],
    "steps": ["steps", "mars", "2017"],
    "tables": ["tables"],
    "tables FILE": ["tables", "one.csv"],
    "tables, incomplete": ["tables", "part.csv"],
    "diagnose FILE": ["diagnose", "typo.csv", "--step", "300"],
    "diagnose, convention": ["diagnose", "jpl-1800-2050", "--axes", "x,z,y", "--step", "300"],
    "report, angles": ["report", "angles.csv"],
    "check, recording": ["check", "--baseline", "b.json", "--update", *SPAN],
    "check, changed": ["check", "one.csv", "--baseline", "b.json"],
}
FILES = {
    "one.csv": "body,a,e,i,node,w,M\nmars,1.52,0.09,1.85,49,286,19",
    "part.csv": "body,a,e,i,node,w\nmars,1.52,0.09,1.85,49,286",
    "typo.csv": "body,a,e,i,L,long_peri,node\n"
    "mars,1.52371034,0.03939410,1.84969142,-4.55343205,-23.94362959,49.55953891",
    "angles.csv": "body,date,ra,dec\nmars,2017-01-01,341.41,-8.82\nmars,2017-06-01,86.78,24.25",
}


def parameters(thing):
    """The [name, kind, default] of each parameter; none for a thing without a signature."""
    try:
        listed = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def names():
    """The parameters of every public name, and of the public members of each class."""
    found = {}
    for package in ("kepler", "validation", "validation.testing"):
        module = importlib.import_module(package)
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{package}.{name}"] = parameters(thing)
            for member in vars(thing) if inspect.isclass(thing) else ():
                if not member.startswith("_"):
                    found[f"{package}.{name}.{member}"] = parameters(getattr(thing, member))
    return found


def flags():
    """Each command's arguments and flags."""
    commands = typer.main.get_command(app).commands
    return {name: sorted(o for p in c.params for o in p.opts) for name, c in commands.items()}


def key_paths(node, path=""):
    """Yield the path of every key in a JSON document, such as "/models/name"."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield f"{path}/{key}"
            yield from key_paths(value, f"{path}/{key}")
    elif isinstance(node, list):
        for item in node:
            yield from key_paths(item, path)


def keys():
    """Run each of DOCUMENTS in the current folder, and list the keys of its JSON."""
    for name, text in FILES.items():
        Path(name).write_text(text)
    found = {}
    for name, arguments in DOCUMENTS.items():
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
            main([*arguments, "--json"])
        found[name] = sorted(set(key_paths(json.loads(out.getvalue()))))
    return found


def as_json(parts):
    """Write JSON with one line for each name, command or document, so that it diffs well."""
    sections = []
    for title, entries in parts.items():
        lines = (f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
        sections.append(f'"{title}": {{\n' + ",\n".join(lines) + "\n}")
    return "{\n" + ",\n".join(sections) + "\n}"


if __name__ == "__main__":
    print(as_json({"names": names(), "flags": flags(), "keys": keys()}))
