// The page's state, and the controls that change it.
const LIGHT_KM_A_SECOND = 299792.458;
const DAYS_A_SECOND = 40;
const MAGNIFICATIONS = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [10 ** power, 3 * 10 ** power]);
const bodies = [{ key: "sun", label: "Sun", word: "sun", colour: "#f0c000" }, ...DATA.bodies];
const has = (key) => bodies.some((body) => body.key === key);
const [first, second, slider] = ["first", "second", "slider"].map(byId);
const draw = createChart(byId("map"), bodies);
const view = createView(byId("map"), update, pick);
const dateField = createDateField(byId("date"), byId("date-note"), (date) => {
  setDate(date);
  remember();
});
let jd = DATA.jd;
// When and on which date Play began; null while paused. An older animation sees it change, and stops.
let playingSince = null;

function placesOn(date) {
  return new Map(bodies.map((body) => {
    if (!body.elements) return [body.key, { body, km: [0, 0, 0], truth: [0, 0, 0] }];
    const orbit = orbitOn(body.elements, date);
    return [body.key, { body, orbit, km: orbit?.km, truth: trueKm(body.key, date) }];
  }));
}

function update() {
  const places = placesOn(jd);
  const magnification = Number(byId("magnification").value);
  draw(view, places, [first.value, second.value], magnification);
  showDistance(places.get(first.value), places.get(second.value));
  showPositions([...new Set([first.value, second.value])].map((key) => places.get(key)));
  byId("look-up").textContent = `kepler distance ${[first, second].map((list) => bodies[list.selectedIndex].word).join(" ")} ${exactDate(jd)} ${DATA.options}`;
  byId("arrow-note").textContent =
    `Each arrow points from the model's position to the true one, magnified ${magnification.toLocaleString("en")} times.`;
}

function showDistance(from, to) {
  const digits = (value, count) => value.toLocaleString("en", { maximumSignificantDigits: count });
  const km = (value) => `${value.toLocaleString("en", { maximumFractionDigits: value < 1e6 ? 2 : 0 })} km`;
  const shown = { "model-km": "–", "model-au": "", "light-time": "–", "true-km": "–", "error-km": "–", "error-percent": "–" };
  const lost = [from, to].find((place) => !place.km);
  const unknown = [from, to].find((place) => !place.truth);
  if (from === to) shown["pair-note"] = "Pick two different bodies.";
  else if (lost) shown["pair-note"] = `On this date the rates carry ${lost.body.label} off any ellipse.`;
  else {
    const model = distance(from.km, to.km);
    shown["model-km"] = km(model);
    shown["model-au"] = `${digits(model / AU_KM, 7)} au`;
    shown["light-time"] = `${digits(model / LIGHT_KM_A_SECOND / 60, 6)} min`;
    shown["pair-note"] = unknown ? whyNoTruth(unknown.body) : "";
    if (!unknown) {
      const truth = distance(from.truth, to.truth);
      shown["true-km"] = `${digits(truth, 7)} km`;
      shown["error-km"] = certainKm(model - truth, [from.body.key, to.body.key]);
      shown["error-percent"] = `${((100 * (model - truth)) / truth).toFixed(5)}%`;
    }
  }
  for (const [id, text] of Object.entries(shown)) byId(id).textContent = text;
}

function showPositions(places) {
  const known = places.filter((place) => place.orbit && place.truth);
  const sentence = ({ body, km, truth }) => `${body.label} is ${certainKm(distance(km, truth), [body.key])} from its true place.`;
  byId("positions").textContent = known.map(sentence).join(" ");
}

function setDate(date) {
  jd = date;
  slider.value = jd;
  dateField.show(jd);
  const beyond = DATA.valid && (jd < DATA.valid[0] || jd > DATA.valid[1]);
  byId("date-note").textContent = beyond ? `The model is valid from ${DATA.valid.map(formatDate).join(" to ")}.` : "";
  update();
}

function remember() {
  keepInAddress({ date: exactDate(jd), from: first.value, to: second.value });
}

function readAddress() {
  const kept = fromAddress();
  if (has(kept.get("from")) && has(kept.get("to"))) [first.value, second.value] = [kept.get("from"), kept.get("to")];
  setDate(parseDate(kept.get("date") ?? "").jd ?? jd);
}

function pick(target) {
  const key = target.dataset.body;
  if (!key || key === second.value) return;
  [first.value, second.value] = [second.value, key];
  update();
  remember();
}

function setPlaying(playing) {
  if (playingSince) remember();
  byId("play").textContent = playing ? "Pause" : "Play";
  const run = (playingSince = playing ? { time: performance.now(), jd: jd >= DATA.end ? DATA.start : jd } : null);
  requestAnimationFrame(function advance() {
    if (!run || run !== playingSince) return;
    setDate(Math.min(DATA.end, run.jd + Math.floor(((performance.now() - run.time) / 1000) * DAYS_A_SECOND)));
    if (jd < DATA.end) requestAnimationFrame(advance);
    else setPlaying(false);
  });
}

// The one that makes a typical arrow about a tenth of its orbit's radius.
function fittingMagnification() {
  const shares = [...placesOn(Math.min(DATA.end, Math.max(DATA.start, jd))).values()]
    .filter((place) => place.orbit && place.truth)
    .map((place) => distance(place.km, place.truth) / Math.hypot(...place.km))
    .sort((a, b) => a - b);
  const typical = shares[Math.floor(shares.length / 2)] ?? 1;
  return MAGNIFICATIONS.findLast((factor) => factor * typical < 0.2) ?? 1;
}

const reaches = DATA.bodies.map(({ elements }) => 1.12 * elements.a_km * (1 + elements.e));
const innerReach = Math.max(Math.min(...reaches), ...reaches.filter((km) => km < 2.5 * AU_KM));

for (const select of [first, second]) {
  select.append(...bodies.map((body) => new Option(body.label, body.key)));
  select.addEventListener("change", update);
  select.addEventListener("change", remember);
}
[first.value, second.value] = has("earth") && has("mars") ? ["earth", "mars"] : ["sun", bodies[1].key];
for (const factor of MAGNIFICATIONS) byId("magnification").add(new Option(`× ${factor.toLocaleString("en")}`, factor));
byId("magnification").value = fittingMagnification();
byId("magnification").addEventListener("change", update);
Object.assign(slider, { min: DATA.start, max: DATA.end });
slider.addEventListener("input", () => {
  setPlaying(false);
  setDate(slider.valueAsNumber);
});
slider.addEventListener("change", remember);
// Play would write over what is typed.
for (const type of ["focus", "input"]) byId("date").addEventListener(type, () => setPlaying(false));
// Browsers limit how often the address may change, so Play does not do that on every frame.
setInterval(() => playingSince && remember(), 1000);
addEventListener("hashchange", readAddress);
byId("play").addEventListener("click", () => setPlaying(!playingSince));
byId("zoom-in").addEventListener("click", () => view.zoom(1.6));
byId("zoom-out").addEventListener("click", () => view.zoom(1 / 1.6));
byId("inner").addEventListener("click", () => view.fit(innerReach));
byId("all").addEventListener("click", () => view.fit(Math.max(...reaches)));
view.reachKm = innerReach;
readAddress();
