import numpy as np
import pytest
from samples import write

pytestmark = pytest.mark.usefixtures("node")
ALL = ["--step", "10y", "--max", "all=180deg"]
CIRCLE = """{
  console.log("noise");
  const turn = (2 * Math.PI * (jd - 2451545)) / PERIODS[body].days;
  return [Math.cos(turn), Math.sin(turn), (date - Date.UTC(2017, 0, 1)) / 1000];
}"""
SCRIPTS = {
    "e.mjs": "export async function f(body, jd, date) " + CIRCLE,
    "e.cjs": "exports.f = (body, jd, date) => " + CIRCLE,
    "e.js": "function f(body, jd, date) " + CIRCLE,
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_function_gets_the_body_the_julian_date_and_a_date(run, name):
    write(name, "const PERIODS = {mars: {days: 687}};\n" + SCRIPTS[name])
    found = run("position", "mars", "2017-01-01T00:00:05Z", "--model", f"{name}:f", "--json").json
    turn = 2 * np.pi * (found["jd_tdb"] - 2451545) / 687
    assert found["model_km"] == pytest.approx([np.cos(turn), np.sin(turn), 5])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            "if (jd > 2451600) throw new RangeError('late');",
            ["late", "for earth", "2000-02-26", "line 2"],
        ),
        ("if (jd > 2451600) return [NaN, 0, 0];", ["nan", "2000-02-26"]),
        ("if (jd > 2451600) process.exit();", ["its own process"]),
        ("return (;", ["SyntaxError"]),
    ],
)
def test_a_faulty_script_is_refused_with_its_cause(refused, code, words):
    write("e.mjs", f"export function f(body, jd) {{\n{code}\nreturn [1e8, 2, 3]; }}")
    message = refused("report", "e.mjs:f", "--start", "2000", "--end", "2001", "--json")
    assert all(word in message for word in words), message


def test_without_node_the_message_says_where_to_get_it(refused, monkeypatch):
    write("e.mjs", "export function f() {}")
    monkeypatch.setenv("PATH", "")
    assert "nodejs.org" in refused("report", "e.mjs:f")


ENGINE = """\
const ROWS = { venus: { at: 182, drift: { deg: 0 } }, mars: MARS };
export function f(body, jd) {
  LOOK_UP
  if (row.at < 0) throw new Error("invalid angle");
  return { longitude: row.at + row.drift.deg };
}"""


def engine(look_up, mars="{ at: 355, drift: { deg: 0 } }"):
    return write("e.mjs", ENGINE.replace("LOOK_UP", look_up).replace("MARS", mars))


LOOK_UPS = [
    "const row = ROWS[body];",
    "const row = ROWS[body]; if (!row) return;",
    "const row = ROWS[body]; if (!row) throw new Error(`No planet ${body.toUpperCase()}`);",
    "const row = ROWS[body]; if (!row) throw 'who is ' + body;",
]


@pytest.mark.parametrize("look_up", LOOK_UPS)
def test_a_body_that_is_not_there_is_unknown(run, look_up):
    result = run("check", engine(look_up) + ":f", *ALL, "--json").json
    assert [comparison["subject"] for comparison in result["comparisons"]] == ["venus", "mars"]


@pytest.mark.parametrize("look_up", LOOK_UPS[:3])
@pytest.mark.parametrize(
    ("mars", "words"),
    [("{ at: 355 }", ["TypeError", "line 5"]), ("{ at: -1 }", ["invalid angle", "line 4"])],
)
def test_any_other_error_ends_the_run(refused, look_up, mars, words):
    message = refused("check", engine(look_up, mars) + ":f", *ALL)
    assert all(word in message for word in ["for mars", *words]), message


def test_a_second_look_up_is_no_refusal_though_its_error_reads_the_same(refused):
    write(
        "e.mjs",
        "const AT = { venus: [182], mars: [355] }, SPEED = { venus: [1.6] };\n"
        "const first = (list) => list[0];\n"
        "export const f = (body, jd) => ({ longitude: first(AT[body]) + first(SPEED[body]) });",
    )
    assert "for mars" in refused("check", "e.mjs:f", *ALL)


@pytest.mark.parametrize(
    ("name", "code", "status"),
    [
        ("e.js", "require('fs').readFileSync(0);", 0),
        ("e.js", "process.stdin.on('data', () => {});", 0),
        ("e.js", "require('readline').createInterface(process.stdin).question('?', () => {});", 0),
        ("e.mjs", "await new Promise((go) => process.stdin.once('data', go)); export { f };", 2),
        ("e.js", "f = () => new Promise((go) => process.stdin.once('data', go));", 2),
    ],
)
def test_a_script_that_reads_standard_input_does_not_hang(run, name, code, status):
    write(name, "function f(body, jd) { return [2e8, 0, 0]; }\n" + code)
    result = run("position", "mars", "2017", "--model", f"{name}:f")
    assert result.status == status
    assert ("never comes" in result.err) == (status != 0)
