// One engine behind many kinds of entry point. The orbits are circles, since only the call matters.
const CIRCLES = {
  Venus: { au: 0.723, start: 181.98, speed: 58517.816 },
  Earth: { au: 1, start: 100.46, speed: 35999.372 },
  Mars: { au: 1.524, start: 355.45, speed: 19140.303 },
};
const NAMES = Object.keys(CIRCLES);

function onCircle(circle, T) {
  const angle = ((circle.start + circle.speed * T) * Math.PI) / 180;
  return { x: circle.au * Math.cos(angle), y: circle.au * Math.sin(angle), z: 0 };
}
const centuriesOf = (date) => (date.getTime() - Date.UTC(2000, 0, 1, 12)) / 864e5 / 36525;
const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

const timeFirst = (jd, name) => onCircle(CIRCLES[name], (jd - 2451545) / 36525);
const lowerCase = (a, b) => onCircle(CIRCLES[capitalised(a)], b);
const since1999 = (name, d) => onCircle(CIRCLES[name], (d - 1.5) / 36525);
const nested = (name, T) => ({
  L: CIRCLES[name].start + CIRCLES[name].speed * T,
  inPlane: { x: 1, y: 0, z: 0 },
  at: onCircle(CIRCLES[name], T),
});
const later = async (name, T) => ({ r: Object.values(onCircle(CIRCLES[name], T)), v: [0, 0, 0] });
const zeroIfUnknown = (name, T) => (CIRCLES[name] ? onCircle(CIRCLES[name], T) : { x: 0, y: 0, z: 0 });

function byCalendar(name, year, month, day, hour) {
  return onCircle(CIRCLES[name], centuriesOf(new Date(Date.UTC(year, month - 1, day) + hour * 36e5)));
}

// Like Newton's method, it never ends on numbers that it was not meant for.
function touchy(circle, T) {
  while (!(Math.abs(T) < 100 && circle.au));
  return onCircle(circle, T);
}

function allAsMap(T) {
  return new Map(NAMES.map((name) => [name, Object.values(onCircle(CIRCLES[name], T))]));
}

function allAsAngles(T) {
  const angles = ({ au, start, speed }) => [(start + speed * T) % 360, 0, au];
  return Object.fromEntries(NAMES.map((name) => [name, angles(CIRCLES[name])]));
}

function allSorted(date) {
  const rows = NAMES.map((name) => ({ name, position: onCircle(CIRCLES[name], centuriesOf(date)) }));
  return { date, planets: rows.sort((a, b) => a.position.x - b.position.x) };
}

class Planet {
  constructor(name) {
    this.circle = CIRCLES[name];
  }

  async at(date) {
    return onCircle(this.circle, centuriesOf(date));
  }
}

const BODIES = NAMES.map((id) => ({ id, colour: [0, 0, 0], orbit: { ...CIRCLES[id], isOrbit: true } }));
const onOrbit = (orbit, T, delay) => orbit.isOrbit && onCircle(orbit, T + delay);

function needsAnObserver(name, date, observer) {
  return onCircle(CIRCLES[name], centuriesOf(date) + observer.delay);
}
