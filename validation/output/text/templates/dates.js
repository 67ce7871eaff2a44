// Dates in TDB and the proleptic Gregorian calendar. Only UTC methods are used, so no time zone enters.
const [UNIX_ZERO_JD, MJD_ZERO_JD, J2000_JD] = [2440587.5, 2400000.5, 2451545];
// The command line's own patterns, from core/dates.py.
const SPELLINGS = {{ date_spellings | tojson }};
const CALENDARS = SPELLINGS.calendars.map((pattern) => new RegExp(`^(?:${pattern})$`));
const DATE_EXAMPLES = "Write it like 2017-01-01, 2017-01-01 12:00, 1 Jan 2017, 1950, J2000 or JD 2457754.5.";

function formatDate(jd) {
  const iso = new Date(Math.round((jd - UNIX_ZERO_JD) * 86400) * 1000).toISOString();
  return iso.replace(/(T00:00:00)?\.000Z$/, "").replace(/^([+-])0{1,2}/, "$1");
}

// For people: "2017-01-01", or with a time "2017-01-01 12:00".
const dateInWords = (jd) => formatDate(jd).replace("T", " ").replace(/(:\d\d):00$/, "$1");

// For a command or the address: one word that loses nothing of the date.
const exactDate = (jd) => (Math.abs(parseDate(formatDate(jd)).jd - jd) < 1e-8 ? formatDate(jd) : `JD${jd}`);

// The nodes of a text in which no line breaks at a date's hyphens.
function withWholeDates(text) {
  const whole = (textContent) => Object.assign(document.createElement("span"), { className: "date", textContent });
  return text.split(/(-?\d{4,5}-\d\d-\d\d)/).map((part, index) => (index % 2 ? whole(part) : part));
}

// Read a date as the command line does. Gives { jd }, or else { problem } with a sentence.
function parseDate(written) {
  const text = written.toLowerCase().replaceAll("−", "-").trim().replace(/\s+/g, " ")
    .replace(new RegExp(SPELLINGS.weekday, "g"), "");
  const [scale, clock] = [SPELLINGS.scale, SPELLINGS.clock].map((pattern) => new RegExp(pattern));
  const bare = text.replace(scale, "").trim();
  const time = clock.exec(bare)?.groups;
  if (scale.exec(text)?.groups.civil || time?.offset) {
    return { problem: "This page counts in TDB, and knows no UTC or time zone. Leave that out." };
  }
  const day = dayCount(bare) ?? calendarDate(bare.replace(clock, ""));
  if (typeof day === "string") return { problem: day };
  const jd = time ? (Math.abs(day % 1) === 0.5 ? day + dayFraction(time) : NaN) : day;
  return Math.abs(jd) < SPELLINGS.farthestJd ? { jd } : { problem: `“${written}” is not a date. ${DATE_EXAMPLES}` };
}

// "today", "jd 2457754.5", "mjd 57754", "j2000" or "2457754.5"; else null.
function dayCount(text) {
  if (text === "today") return UNIX_ZERO_JD + Math.floor(Date.now() / 864e5);
  const [, kind, number] = /^(jd|mjd|j) ?([+-]?\d+(?:\.\d*)?)$/.exec(text) ?? [];
  if (kind === "j") return J2000_JD + (number - 2000) * 365.25;
  if (kind) return Number(number) + (kind === "mjd" ? MJD_ZERO_JD : 0);
  return /^\d{7}(\.\d*)?$/.test(text) ? Number(text) : null;
}

// The Julian date; NaN if there is no such date, and a sentence if it is ambiguous.
function calendarDate(text) {
  const [, first, second, year] = /^(\d\d?)[-/](\d\d?)[-/](\d{4})$/.exec(text) ?? [];
  if (year) {
    const [month, day] = [Math.min(first, second), Math.max(first, second)];
    if (month !== day && day <= 12) return `Is the day first, or the month? Write ${year}-${month}-${day} or ${year}-${day}-${month}.`;
    text = `${year}-${month}-${day}`;
  }
  text = text.replace(/^(\d{1,5}) ?bce?$/, (_, digits) => 1 - digits);
  const { y, m = "1", d = 1, hour = 0, fraction = 0 } = CALENDARS.map((one) => one.exec(text)).find(Boolean)?.groups ?? {};
  const month = /\d/.test(m) ? m - 1 : SPELLINGS.months.findIndex((name) => name.startsWith(m));
  const date = new Date(0);
  date.setUTCFullYear(Number(y), month, Number(d));
  return date.getUTCMonth() === month && hour < 24 ? UNIX_ZERO_JD + date.getTime() / 864e5 + hour / 24 + Number(fraction) : NaN;
}

function dayFraction({ h, m, s = "0", half }) {
  const [hour, minute, second] = [h, m, s.replace(",", ".")].map(Number);
  if (hour > (half ? 12 : 23) || minute > 59 || second >= 61) return NaN;
  return ((half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour) * 3600 + minute * 60 + second) / 86400;
}

// A field that gives a date on Enter or on leaving it, and at once only if it is a whole ISO date:
// "2" and "20" are years too, but are on the way to another.
function createDateField(input, note, onDate) {
  let typed = null;
  function take() {
    const { jd, problem } = parseDate(input.value);
    typed = jd;
    if (problem) note.textContent = `${problem} Still showing the date before.`;
    else onDate(jd);
  }
  input.addEventListener("change", take);
  input.addEventListener("input", () => /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d)?$/.test(input.value) && take());
  function show(jd) {
    if (jd === typed) return; // the user's own spelling stays
    input.value = dateInWords(jd);
    typed = null;
  }
  return { show };
}

// What a reload must not lose is kept after the # of the address.
const fromAddress = () => new URLSearchParams(location.hash.slice(1));
const keepInAddress = (parts) => history.replaceState(null, "", `#${new URLSearchParams(parts)}`);
