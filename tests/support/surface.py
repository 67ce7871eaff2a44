"""What a program can rely on: names with their signatures, commands with their flags, JSON keys.

Run under a released version, this file writes tests/data/released/surface.json.
"""

import contextlib
import importlib
import inspect
import io
import json
import sys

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
}


def parameters(thing):
    try:
        listed = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def names():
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
    commands = typer.main.get_command(app).commands
    return {name: sorted(o for p in c.params for o in p.opts) for name, c in commands.items()}


def key_paths(node, path=""):
    if isinstance(node, dict):
        for key, value in node.items():
            yield f"{path}/{key}"
            yield from key_paths(value, f"{path}/{key}")
    elif isinstance(node, list):
        for item in node:
            yield from key_paths(item, path)


def keys():
    with open("one.csv", "w") as file:  # noqa: PTH123
        file.write("body,a,e,i,node,w,M\nmars,1.52,0.09,1.85,49,286,19")
    found = {}
    for name, arguments in DOCUMENTS.items():
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
            main([*arguments, "--json"])
        found[name] = sorted(set(key_paths(json.loads(out.getvalue()))))
    return found


if __name__ == "__main__":
    json.dump({"names": names(), "flags": flags(), "keys": keys()}, sys.stdout, indent=0)
