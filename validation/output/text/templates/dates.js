// ISO dates in the proleptic Gregorian calendar. Only UTC methods are used, so no time zone enters.
const UNIX_ZERO_JD = 2440587.5;

function formatDate(jd) {
  const iso = new Date(Math.round((jd - UNIX_ZERO_JD) * 86400) * 1000).toISOString();
  return iso.replace(/(T00:00:00)?\.000Z$/, "").replace(/^([+-])0{1,2}/, "$1");
}

// The Julian date of "2017-01-01", "2017-01-01 12:00", "1950" or "JD 2457754.5"; else null.
function parseDate(text) {
  const count = /^\s*jd\s*(\d{1,7}(?:\.\d*)?)\s*$/i.exec(text);
  if (count) return Number(count[1]);
  const match = /^\s*([+-]?\d{4,5})(?:[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d))?)?)?\s*$/i.exec(text);
  if (!match) return null;
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = match.slice(1).map((part) => part && Number(part));
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) return null;
  return UNIX_ZERO_JD + date.getTime() / 86400000 + (hour * 3600 + minute * 60 + second) / 86400;
}
