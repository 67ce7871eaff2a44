// The page's state, and the controls that change it.
const SAME_DATE_DAYS = 1 / 86400;
const selects = { model: byId("model"), subject: byId("subject"), metric: byId("metric") };
const drawPlot = createPlot(byId("plot"), (view) => change(() => (state.view = view)), (jd) => change(() => (state.jd = jd)));
// The date that was asked for, and the first and last in sight. Null is the worst date, and all.
const state = { jd: null, view: null };
let now = null;
let pending = Promise.resolve();

// Changes wait for each other, since a series takes a moment to unpack. `alter` changes the state.
function change(alter = () => {}) {
  pending = pending.then(alter).then(update).catch(reportError);
}

// Fill a list with [value, text] pairs. Its choice stays if that is still among them.
function offer(select, choices, wanted = select.value) {
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
  if (choices.some(([value]) => String(value) === wanted)) select.value = wanted;
}

function fillLists(wanted = {}) {
  offer(selects.model, DATA.models.map(({ name }, index) => [index, name]), wanted.model);
  const model = DATA.models[selects.model.value];
  offer(selects.subject, model.subjects.map(({ key, label }) => [key, label]), wanted.subject);
  const subject = model.subjects[selects.subject.selectedIndex];
  offer(selects.metric, Object.keys(subject.errors).map((key) => [key, DATA.metrics[key][0]]), wanted.metric);
}

async function update() {
  const model = DATA.models[selects.model.value];
  const [subject, metric] = [model.subjects[selects.subject.selectedIndex], selects.metric.value];
  const [dates, errors] = await Promise.all([datesOf(model, subject), errorsOf(model, subject, metric)]);
  state.jd ??= dates[nearest(dates, parseDate(subject.worstDates[metric]).jd)];
  const chosen = nearest(dates, state.jd);
  const view = state.view ?? (dates.length > 1 ? [dates[0], dates.at(-1)] : [dates[0] - 1, dates[0] + 1]);
  const shown = envelope(errors, ...view.map((jd) => nearest(dates, jd)));
  now = { model, subject, metric, dates, errors, colour: subject.colour, isCoarse: Boolean(subject.coarse), chosen, view, shown };
  showAnswer(now);
  showRange(now);
  showWhatIsLeftOut(now);
  await Promise.all([showFigures(now), drawPlot(now)]);
  const lists = Object.entries(selects).map(([name, select]) => [name, select.value]);
  keepInAddress({ ...Object.fromEntries(lists), date: exactDate(state.jd) });
}

function showAnswer({ model, subject, metric, dates, errors, chosen }) {
  const figure = Object.assign(document.createElement("strong"), { textContent: errorInWords(errors[chosen], metric) });
  const whose = DATA.models.length > 1 ? `${model.name}: ${subject.label}` : subject.label;
  byId("answer").replaceChildren(figure, ...withWholeDates(`${whose} on ${dateInWords(dates[chosen])}`));
  // A file's dates may lie at any hour, as midnight UTC does, and are then found by their day.
  const isSameDay = formatDate(dates[chosen]).split("T")[0] === formatDate(state.jd);
  const isHeld = Math.abs(dates[chosen] - state.jd) < SAME_DATE_DAYS || (model.hasOwnDates && isSameDay);
  const remedy = model.hasOwnDates ? "" : " The first command under “What next” gives any date.";
  byId("date-note").textContent = isHeld ? "" : `This page has no figure for ${dateInWords(state.jd)}, and shows its nearest date.${remedy}`;
  dateField.show(state.jd);
  byId("look-up").textContent = `${subject.command} ${exactDate(isHeld || model.hasOwnDates ? dates[chosen] : state.jd)} ${model.options}`;
  byId("origin").textContent = subject.key === "moon" ? "Earth" : model.origin;
}

function showRange({ metric, dates, errors, shown }) {
  const byError = shown.toSorted((a, b) => errors[a] - errors[b]);
  const [least, greatest] = [byError[0], byError.at(-1)].map((index) => errorInWords(errors[index], metric));
  const [from, to] = [shown[0], shown.at(-1)].map((index) => dateInWords(dates[index]));
  const text = shown.length > 1 ? `On this page's dates from ${from} to ${to} it lies between ${least} and ${greatest}.` : "";
  byId("in-view").replaceChildren(...withWholeDates(text));
}

function showWhatIsLeftOut({ model, subject }) {
  const { every, count } = model.dates[subject.dates];
  const thinned = `The dates are thinned: this page holds 1 in ${every.toLocaleString("en")}, ${count.toLocaleString("en")} in all, and may miss a peak. The report's figures are of every date.`;
  const leftOut = `It has no room for ${model.bodiesLeftOut.toLocaleString("en")} of the model's bodies; choose among them with --bodies.`;
  byId("thinned").textContent = [subject.coarse, every > 1 && thinned, model.bodiesLeftOut && leftOut].filter(Boolean).join(" ");
}

// A row for each metric, and a column for each model that has this body or pair on this date.
async function showFigures({ subject, dates, chosen }) {
  const rows = [[dateInWords(dates[chosen])], ...Object.keys(subject.errors).map((metric) => [DATA.metrics[metric][0]])];
  for (const model of DATA.models) {
    const own = model.subjects.find(({ key }) => key === subject.key);
    const ownDates = own ? await datesOf(model, own) : [Infinity];
    const index = nearest(ownDates, dates[chosen]);
    if (Math.abs(ownDates[index] - dates[chosen]) >= SAME_DATE_DAYS) continue;
    rows[0].push(model.name);
    for (const [row, metric] of Object.keys(subject.errors).entries()) {
      rows[row + 1].push(metric in own.errors ? errorInWords((await errorsOf(model, own, metric))[index], metric) : "");
    }
  }
  byId("figures").replaceChildren();
  for (const [number, texts] of rows.entries()) {
    const cells = texts.map((textContent) => Object.assign(document.createElement(number ? "td" : "th"), { textContent }));
    byId("figures").insertRow().append(...cells);
  }
}

// Go to a date, and move the view along if it would be out of sight.
function goTo(jd) {
  const { view } = state;
  const held = now.dates[nearest(now.dates, jd)];
  const isInSight = !view || (view[0] <= held && held <= view[1]);
  state.jd = jd;
  if (!isInSight) state.view = around(held, view[1] - view[0]);
}

// So many days with this date in their middle, but within the span; null if that is all of it.
function around(jd, days) {
  const [first, last] = [now.dates[0], now.dates.at(-1)];
  const from = Math.max(first, Math.min(jd - Math.floor(days / 2), last - days));
  return days < last - first ? [from, from + days] : null;
}

function readAddress() {
  const wanted = Object.fromEntries(fromAddress());
  fillLists(wanted);
  state.jd = parseDate(wanted.date ?? "").jd ?? null;
}

const dateField = createDateField(byId("date"), byId("date-note"), (jd) => change(() => goTo(jd)));
for (const select of Object.values(selects)) select.addEventListener("change", () => change(() => fillLists()));
for (const [id, step] of [["earlier", -1], ["later", 1]]) {
  byId(id).addEventListener("click", () => change(() => goTo(now.dates[now.chosen + step] ?? now.dates[now.chosen])));
}
for (const button of byId("zoom").children) {
  button.addEventListener("click", () => change(() => (state.view = around(now.dates[now.chosen], Number(button.dataset.days)))));
}
addEventListener("hashchange", () => change(readAddress));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => change());
change(readAddress);
