"""JPL's Table 1 as programs keep it. Each layout must come out where SPICE puts the table."""

# ruff: noqa: E501 (a file reads best on one line)

import json
import math
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import JD_2017, spice_km, write

import kepler
import validation

TABLE = kepler.builtin("jpl-1800-2050")
ROWS = {b.replace("emb", "earth"): list(row.values()) for b, row in TABLE.rows.items()}
KEYS = ["a", "e", "I", "L", "peri", "omega"]


def each(template, joint="\n"):
    """The template once a planet. `v` are its values, `r` its rates, and `p` both in pairs."""
    return joint.join(
        template(body, row[:6], row[6:], list(zip(KEYS, row[:6], row[6:], strict=True)))
        for body, row in ROWS.items()
    )


def commas(numbers, suffix=""):
    return ", ".join(f"{number!r}{suffix}" for number in numbers)


LAYOUTS = {
    "keys.js": "const P = {\n" + each(lambda b, v, r, p: f"{b}: {{ size: 3, " + ", ".join(f"{k}: {x}, {k}Dot: {d}" for k, x, d in p) + " },") + "};",
    "pairs.ts": "// mars: {a: [9, 9]}\nexport const P: Orbit[] = [" + each(lambda b, v, r, p: f"{{ id: '{b}', " + ", ".join(f"{k}: [{x}, {d}]" for k, x, d in p) + " },") + "];",
    "groups.lua": "return {\n" + each(lambda b, v, r, p: f"{b} = {{ base = {{" + ", ".join(f"{k} = {x}" for k, x, _ in p) + "}, secular = {" + ", ".join(f"{k} = {d}" for k, _, d in p) + "} }, -- a = 7") + "\n}",
    "arguments.java": "class S { void f() {\n" + each(lambda b, v, r, p: f'add(new Planet("{b.title()}", 12, Color.RED, {v[0]} * AU, {v[1]}, ' + ", ".join(f"Math.toRadians({x})" for x in v[2:]) + f", {commas(r, 'd')}));") + "} }",
    "arrays.cs": "var all = new[] {\n" + each(lambda b, v, r, p: f"new Orbit(new double[] {{ {commas(v, 'f')} }}, new double[] {{ {commas(r, 'f')} }}),") + "};",
    "matrix.m": "x = [\n" + each(lambda b, v, r, p: " ".join(map(repr, v))) + "];\ndx = [" + each(lambda b, v, r, p: " ".join(map(repr, [*r[:2], *(3600 * d for d in r[2:])])), ";") + "];",
    "parallel.c": "\n".join(f"static const double col{n}[9] = {{ {commas(row[n] for row in ROWS.values())} }};" for n in range(12)),
    "run.f90": "real(8) :: t(108) = [ & ! all of them\n" + each(lambda b, v, r, p: commas(v + r, "_wp"), ", &\n") + "]",
    "branches.py": "raise SystemExit\ndef f(name, T):\n" + each(lambda b, v, r, p: f"    if name == '{b}':\n" + "\n".join(f"        {k} = {x} + {d} * T" for k, x, d in p)),
    "cases.cpp": "void f(int n, double jd) { switch (n) {\n" + each(lambda b, v, r, p: f"case {b.upper()}: " + " ".join(f"o.{k} = ({x} + {d} * (jd - 2451545.0) / 36525){'' if k in 'ae' else ' * M_PI / 180'};" for k, x, d in p) + " break;") + "} }",
    "constants.h": each(lambda b, v, r, p: "\n".join(f"#define {b.upper()}_{k.replace('omega', 'O')} {x}\n#define {b.upper()}_{k.replace('omega', 'O')}_cy {d}" for k, x, d in p)),
    "suffixes.py": each(lambda b, v, r, p: "\n".join(f"{k}_{b[:3]}x = {x} + {d} * self.t" for k, x, d in p)),
    "structs.rs": each(lambda b, v, r, p: f"const {b.upper()}: Orbit = Orbit {{ " + ", ".join(f"{k}: ({x:_}_f64, {d:_})" for k, x, d in p) + " };"),
    "structs.go": "var all = []Planet{\n" + each(lambda b, v, r, p: f'{{Name: "{b}", At: Six{{{commas(v)}}}, Per: Six{{{commas(r)}}}}},') + "\n}",
    "apart.py": "ELEMENTS = {" + each(lambda b, v, r, p: f"'{b}': ({commas(v)}),") + "}\nSECULAR = {" + each(lambda b, v, r, p: f"'{b}': ({commas(r)}),") + "}",
    "indented.coffee": each(lambda b, v, r, p: f"{b}:\n  base:\n" + "".join(f"    {k}: {x}\n" for k, x, _ in p) + "  cy:\n" + "".join(f"    {k}: {d}\n" for k, _, d in p)),
    "labels.m": each(lambda b, v, r, p: f"- (id)init {{\n Six *at = [Six withSma:{v[0]} Ecc:{v[1]} Inc:{v[2]} Ml:{v[3]} Lp:{v[4]} Lan:{v[5]}];\n Six *by = [Six withSma:{r[0]} Ecc:{r[1]} Inc:{r[2]} Ml:{r[3]} Lp:{r[4]} Lan:{r[5]}];\n}}"),
    "short-names.cpp": "int main() {\n" + each(lambda b, v, r, p: f"Six {b}Start = {{{commas(v)}}};\nSix {b[:4]}_d = {{{commas(r)}}};") + "\n}",
    "getters.cs": "public static class All {\n" + each(lambda b, v, r, p: "\n".join(f"public static double {b.title()}{k.replace('omega', 'node').title()}(double JD) {{\n double T = (JD - 2451545.0) / 36525;\n return {x} + {d} * T;\n}}" for k, x, d in p)) + "\n}",
    "powers.js": "const P = {" + each(lambda b, v, r, p: f"{b}: {{" + ", ".join(f"{k}: {x} + 0.001 * T2 + {d} * T - 0.002 * Tcubed + 0.003 * sin(g)" for k, x, d in p) + "},") + "};",
    "quoting.java": "/*\nTarget body name: Io (501)\n$$SOE\n*/\nclass S {\n" + each(lambda b, v, r, p: f"double[] {b.upper()}PARS = {{{commas(v + r)}}};") + "\ndouble meanMotionPluto = 56.3; double inclinationPluto = 112.8; }",
    "two-runs.h": "double at[] = {" + each(lambda b, v, r, p: commas(v), ",\n") + "};\ndouble by[] = {" + each(lambda b, v, r, p: commas(r), ",\n") + "};",
    "initialisers.h": each(lambda b, v, r, p: f"class {b.title()}: public Body {{\n  public:\n    {b.title()}(Time t) :\n      Body(t, Six({commas(v)}), Six({commas(r)})) {{}};\n}};"),
    "definitions.clj": each(lambda b, v, r, p: f"(def {b.title().replace('Earth', 'EmBary')}\n  (orbit {' '.join(map(repr, v + r))}))"),
    "languages.json": json.dumps({b: {"de": "Name", "orbit": [{**dict(zip(KEYS, v, strict=False)), **{f"d{k}": d for k, d in zip(KEYS, v[6:], strict=True)}}]} for b, v in ROWS.items()}),
    "arms.rs": "fn f() {\n let (a, e, i, l, w, terms) = {\n let a = match body {\n" + each(lambda b, v, r, p: f"Body::{b.title()} => [{commas(v)}],") + "\n_ => return Err(E),\n};\n let adot = match body {\n" + each(lambda b, v, r, p: f"Body::{b.title()} => [{commas(r)}],") + "\n_ => return Err(E),\n};\n};\n}",
    "with-asteroids.c": "double at[] = {" + each(lambda b, v, r, p: commas(v), ",\n") + ", 2.77, 0.08, 10.6, 4.0, 74.0, 80.5" * 6 + "};\ndouble by[] = {" + each(lambda b, v, r, p: commas(r), ",\n") + "};",
    "page.html": "<p>Mars: it's a = 3</p><script>const P = [" + each(lambda b, v, r, p: f"['{b}', {commas(v + r)}],") + "]</script>",
    "bodies.edn": "[" + each(lambda b, v, r, p: f'{{:name "{b}" :a #au {v[0]} ' + " ".join(f":{k} {x}" for k, x, _ in p[1:]) + " " + " ".join(f":{k}-rate {d}" for k, _, d in p) + "}") + "]",
    "sections.txt": each(lambda b, v, r, p: f"[{b}]\n" + "\n".join(f"{k},{x},{d}" for k, x, d in p)),
    "bare.csv": each(lambda b, v, r, p: commas(v + r)),
    "odd.json": json.dumps({f"p{n}": {f"k{i}": x for i, x in enumerate(row)} for n, row in enumerate(ROWS.values())}),
}  # fmt: skip


def assert_is_table_1(path, **options):
    table = validation.read_table(path, **options)
    assert len(table.bodies) == len(ROWS)
    assert {body.replace("emb", "earth") for body in table.bodies} == set(ROWS)
    for body in table.bodies:
        right = spice_km("jpl-1800-2050", body.replace("earth", "emb"))
        assert table.positions_km(body, JD_2017) == pytest.approx(right, abs=0.1), body


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    assert_is_table_1(write(name, LAYOUTS[name]))


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_mistyped_number_is_read_as_typed_and_keeps_its_place(run, name):
    text = LAYOUTS[name].replace("0.0933941", "0.0393941")
    found = run("tables", write(name, text), "--json").json
    cell = found["cells"]["mars"]["e"]
    assert (found["bodies"]["mars"]["e"], cell["text"]) == (0.0393941, "0.0393941")
    assert text.split("\n")[cell["line"] - 1][cell["column"] - 1 :].startswith("0.0393941")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "t.toml",
            "# 1.85\n[mars]\na = 1.5237\ne = 0.0934\ni = 1.85\nnode = 49\nw = 286.5\nM = 19",
        ),
        ("t.yaml", "mars: {a: 1.5237, e: '0.0934', i: 1.85, node: 49, w: 286.5, M: 19}"),
        (
            "t.md",
            "|body|a|e|i|node|w|M|\n|-|-|\n| Mars | 1.5237 | 0.0934 | 1.85 | 49 | 286.5 | 19 |",
        ),
        ("t.txt", "Mars 1.5237 0.0934 1.85 355.4 336.1 49\n 0 0 0 19140.3 0 0"),
    ],
)
def test_places_in_data_files(run, name, text):
    for cell in run("tables", write(name, text), "--json").json["cells"]["mars"].values():
        assert text.split("\n")[cell["line"] - 1][cell["column"] - 1 :].startswith(cell["text"])


def test_of_several_tables_the_fullest_is_read_and_another_can_be_picked(run, refused):
    rough = "const ROUGH = {mars: {a: 1.52, e: 0.09, i: 1.9, node: 50, w: 287, M: 19}};\n"
    path = write("t.js", rough + LAYOUTS["keys.js"])
    assert_is_table_1(path)
    assert "lines 3 to 11" in run("tables", path).err
    assert validation.read_table(path, table=1).rows["mars"]["e"] == 0.09
    assert "no table 3" in refused("tables", path, "--table", "3")


def test_a_folder_with_a_file_a_body():
    Path("bodies").mkdir()
    write("bodies/index.js", "export * from './mars.js';")
    for body, row in ROWS.items():
        write(f"bodies/{body}.js", f"export default {{ orbit: [{commas(row)}] }};")
    assert_is_table_1("bodies")


def test_source_without_a_table_shows_the_other_ways_in(refused):
    message = refused("report", write("engine.py", "def position(body, jd):\n    return 1, 2, 3"))
    assert "engine.py:FUNCTION" in message
    assert "positions file" in message
    assert "5 MB" in refused("report", write("vast.js", "x = 1;\n" * 800_000))


def test_a_copy_takes_the_epoch_of_its_original(run):
    text = "N = 49.5574 + 2.11081E-5 * d\ni = 1.8497 - 1.78E-8 * d\nw = 286.5016 + 2.92961E-5 * d\na = 1.523688\ne = 0.093405 + 2.516E-9 * d\nM = 18.6021 + 0.5240207766 * d"
    result = run("tables", write("t.py", text), "--json")
    row = result.json["bodies"]["mars"]
    assert (row["epoch_jd"], row["i_deg_per_century"]) == (
        2451543.5,
        pytest.approx(-1.78e-8 * 36525),
    )
    assert "Schlyter" in result.err


def test_the_table_of_1992_has_its_rates_in_degrees():
    assert (
        kepler.builtin("jpl-1992").rows["mars"]["mean_longitude_deg_per_century"]
        == 68905103.78 / 3600
    )


MARS = "a: 1.5237, e: 0.0934, i: 1.85, node: 49.56, w: 286.5, M: 19.39"


@pytest.mark.parametrize(
    "text",
    [
        f"const EPOCH = 2461041.5;\nconst mars = {{{MARS}}};",
        f"const T0 = '2026-01-01';\nconst mars = {{{MARS}, epoch: T0_DATE}};".replace(
            "T0 =", "T0_DATE ="
        ),
        f"const mars = {{{MARS}, epoch: new Date(Date.UTC(2026, 0, 1))}};",
        f"export default {{epoch: {{name: 'J2026', jd: 2461041.5}}, mars: {{{MARS}}}}};",
    ],
)
def test_a_stated_epoch_is_used(text):
    assert validation.read_table(write("t.js", text)).elements["mars"].epoch_jd == 2461041.5


@pytest.mark.parametrize("epoch", ["IMPORTED", "{ticks: 5}"])
def test_an_epoch_that_cannot_be_read_is_refused(refused, epoch):
    path = write("t.js", f"const mars = {{{MARS}, epoch: {epoch}}};")
    assert "--epoch" in refused("tables", path)
    assert validation.read_table(path, epoch="2026").elements["mars"].epoch_jd == 2461041.5


def test_the_rest_of_a_file_never_blocks_the_planets(run, refused):
    rest = f"moons: [{{name: 'Pan', {MARS.replace('1.5237', '133584')}}}]"
    visitor = f"visitor: {{{MARS.replace('0.0934', '6.1')}}}"
    result = run("tables", write("t.js", f"x = {{mars: {{{MARS}, {rest}}}, {visitor}}}"), "--json")
    assert list(result.json["bodies"]) == ["mars"]
    assert "Pan" in result.err
    assert "Visitor" in result.err
    assert "6.1" in refused(
        "tables", write("t.js", f"x = {{{visitor.replace('visitor', 'mars')}}}")
    )


def test_a_table_that_lacks_elements_is_shown_but_not_reported(run, refused):
    path = write(
        "t.csv", "planet,distance,aphelion,inclination,eccentricity\nMars,227.9,249.2,1.9,0.094"
    )
    assert run("tables", path, "--json").json["cells"]["mars"]["a"]["text"] == "227.9"
    message = refused("report", path)
    assert message.count("\n") == 1
    assert "diagnose" in message
    assert "aphelion=" not in message


def test_a_name_that_the_values_deny_is_mentioned(run):
    text = "body,a,e,i,node,{},M\nmars,1.5237,0.0934,1.85,49.56,336.06,19.39"
    ambiguous, sure = (
        run("tables", write("t.csv", text.format(h)), "--json") for h in ("w", "argp")
    )
    assert ambiguous.json["bodies"]["mars"]["arg_perihelion_deg"] == pytest.approx(286.5)
    assert "Check that your code" in ambiguous.err
    assert sure.json["bodies"]["mars"]["arg_perihelion_deg"] == 336.06
    assert "--column argp=long_perihelion" in sure.err


def test_a_close_vote_stops_and_names_the_option(refused):
    path = write("t.csv", "mars,1.5237,0.0934,1.85,49.3,49.95,286.5,19.39")
    assert "--column" in refused("tables", path)


def test_a_scene_unit_is_found_by_the_values():
    rows = (
        f"['{b}', {10 * v[0]}, {v[1]}, {commas(map(math.radians, v[2:6]))}]"
        for b, v in ROWS.items()
    )
    table = validation.read_table(write("t.js", f"x = [{','.join(rows)}]"))
    assert table.positions_km("mars", 2451545) == pytest.approx(TABLE.positions_km("mars", 2451545))


NOISE = ["\n", " ", "/* 1.5 */", "// a: 3\n"]


@settings(max_examples=25)
@given(
    st.permutations(range(12)), st.permutations(list(ROWS)), st.booleans(), st.sampled_from(NOISE)
)
def test_any_order_of_columns_and_rows(order, bodies, named, noise):
    rows = [
        [*([repr(b)] if named else []), "0xff", *(repr(ROWS[b][n]) for n in order)] for b in bodies
    ]
    assert_is_table_1(
        write("t.js", "f(" + ",".join(f"g({f',{noise}'.join(row)})" for row in rows) + ")")
    )


JUNK = [*"()[]{},;:=-*/'\"#.\n", "e999", "**", "/*", "case ", "if ", "new ", "1/0", "mars"]


@settings(max_examples=150)
@given(
    st.sampled_from(sorted(LAYOUTS)),
    st.lists(
        st.tuples(st.integers(0, 10**6), st.integers(0, 9), st.sampled_from(JUNK)),
        min_size=1,
        max_size=4,
    ),
)
def test_mangled_source_gives_a_table_or_our_own_error(name, changes):
    text = LAYOUTS[name]
    for at, cut, junk in changes:
        at %= len(text)
        text = text[:at] + junk + text[at + cut :]
    with suppress(validation.InputError):
        table = validation.read_table(write(name, text))
        right = [
            np.allclose(
                table.positions_km(b, 2451545),
                TABLE.positions_km(b.replace("earth", "emb"), 2451545),
            )
            for b in table.bodies
            if b in ROWS
        ]
        # What was mangled is read as typed; every planet that was not touched must be right.
        assert right.count(False) <= len(changes) or name in ("parallel.c", "run.f90")


def test_a_rate_without_a_value_starts_from_zero():
    text = f"const mars = {{{MARS.replace('i: 1.85', 'i: 0.013 * T - 0.001 * T * T')}}};"
    row = validation.read_table(write("t.js", text), rates_per="century").rows["mars"]
    assert (row["i_deg"], row["i_deg_per_century"]) == (0, 0.013)


def test_the_s_of_table_2b_is_not_taken_for_seconds():
    rows = kepler.builtin("jpl-3000bc-3000ad").rows
    lines = []
    for body in ("mars", "jupiter", "saturn"):
        terms = ", ".join(f"{name}: {rows[body][name]}" for name in "bcsf" if rows[body][name])
        numbers = commas(list(rows[body].values())[:12])
        lines.append(f"{body}: {{orbit: [{numbers}], extra: [{{{terms}}}]}},")
    table = validation.read_table(write("t.js", f"x = {{{''.join(lines)}}}"))
    assert table.positions_km("saturn", JD_2017) == pytest.approx(
        spice_km("jpl-3000bc-3000ad", "saturn"), abs=0.1
    )


@pytest.mark.parametrize("count", ["1767225600", "1767225600000"])
def test_an_epoch_in_unix_time(run, count):
    result = run("tables", write("t.js", f"const mars = {{{MARS}, epoch: {count}}};"), "--json")
    epoch_jd = result.json["bodies"]["mars"]["epoch_jd"]
    assert epoch_jd == pytest.approx(2461041.5 + 69.184 / 86400, abs=1e-7)
    assert "Unix time" in result.err


def test_a_fault_that_all_rows_share_is_said_once(refused):
    message = refused("tables", write("t.js", "const epoch = 55000;\n" + LAYOUTS["keys.js"]))
    assert (message.count("55000"), "line 1," in message) == (1, True)


def test_an_asteroid_whose_units_are_in_doubt_does_not_block_the_planets(run, refused):
    vesta = "a: 2.36, e: 0.089, i: 7.1, node: 103.8, w: 151.2, M: 20.9, meanMotion: 500"
    path = write("t.js", f"x = {{mars: {{{MARS}}}, vesta: {{{vesta}}}}}")
    result = run("tables", path, "--json")
    assert (list(result.json["bodies"]), "Vesta" in result.err) == (["mars"], True)
    assert "it is au" in result.err
    assert "is not used" not in run("tables", path, "--length-unit", "au").err
    assert "mean_motion" in refused("report", path, "--bodies", "vesta")


def test_a_row_goes_on_with_the_table_above_it():
    second = kepler.builtin("jpl-3000bc-3000ad").rows
    lines = [f"{body} = [{commas(ROWS[body])}]" for body in ("venus", "mars")]
    lines += [
        f"{body}_long = [{commas(list(second[body].values())[:12])}]"
        for body in ("venus", "mars", "saturn")
    ]
    path = write("t.py", "\n".join(lines))
    assert validation.read_table(path, table=1).bodies == ("venus", "mars")
    assert validation.read_table(path).rows["mars"]["e"] == second["mars"]["e"]


def test_what_was_assumed_takes_a_few_lines_however_many_columns_there_are(run):
    notes = run("tables", write("t.cs", LAYOUTS["arrays.cs"])).err
    assert "12 columns are read by their values" in notes
    assert "au, deg, au per century" in notes
    assert len(notes) < 500


def test_a_german_name_is_no_rate_of_the_eccentricity():
    table = validation.read_table(write("t.js", f"x = {{mars: {{de: 'Mars', {MARS}}}}}"))
    assert table.rows["mars"]["e"] == 0.0934


def test_a_list_of_variables_is_no_header(refused):
    text = "let (a, eccen, incl, l, wbar, Omega) = {\n  if early {\n    old()\n  }\n};"
    assert "holds no table" in refused("tables", write("t.rs", text))


def test_table_2b_in_a_list_of_its_own():
    rows = {b: list(r.values()) for b, r in kepler.builtin("jpl-3000bc-3000ad").rows.items()}
    text = ""
    for name, part in [("a", slice(6)), ("adot", slice(6, 12)), ("extra", slice(12, 16))]:
        arms = (f"Body::{b} => [{commas(rows[b][part])}]," for b in ("jupiter", "saturn", "uranus"))
        text += f"let {name} = match body {{ {' '.join(arms)} }};\n"
    assert validation.read_table(write("t.rs", text)).positions_km(
        "saturn", JD_2017
    ) == pytest.approx(spice_km("jpl-3000bc-3000ad", "saturn"), abs=0.1)
