// Which part of the plane is in sight, and the gestures that move it.
function createView(svg, onChange, onTap) {
  const view = { x: 0, y: 0, reachKm: AU_KM, width: 1, height: 1 };
  const kmAPixel = () => (2 * view.reachKm) / Math.min(view.width, view.height);
  const pointers = new Map();
  let tapped = null;

  view.toPixels = ([x, y]) => [view.width / 2 + (x - view.x) / kmAPixel(), view.height / 2 - (y - view.y) / kmAPixel()];
  view.kmAPixel = kmAPixel;
  view.fit = (reachKm) => {
    Object.assign(view, { x: 0, y: 0, reachKm });
    onChange();
  };
  view.pan = (right, down) => {
    view.x -= right * kmAPixel();
    view.y += down * kmAPixel();
    onChange();
  };
  // The point under the given pixel stays where it is.
  view.zoom = (factor, [x, y] = [view.width / 2, view.height / 2]) => {
    const before = view.reachKm;
    view.reachKm = Math.min(1e14, Math.max(1e4, before / factor));
    const shift = 1 - before / view.reachKm;
    view.pan((x - view.width / 2) * shift, (y - view.height / 2) * shift);
  };

  function pixelOf(event) {
    const box = svg.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  svg.addEventListener("pointerdown", (event) => {
    tapped = pointers.size ? null : { target: event.target, at: pixelOf(event) };
    pointers.set(event.pointerId, pixelOf(event));
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    if (tapped && distance(tapped.at, to) > 5) tapped = null;
    view.pan((to[0] - from[0]) / pointers.size, (to[1] - from[1]) / pointers.size);
    if (other && distance(from, other) > 0) {
      view.zoom(distance(to, other) / distance(from, other) || 1, [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    }
  });
  for (const type of ["pointerup", "pointercancel"]) {
    svg.addEventListener(type, (event) => {
      pointers.delete(event.pointerId);
      if (tapped && type === "pointerup") onTap(tapped.target);
      tapped = null;
    });
  }
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pixelOf(event));
  }, { passive: false });
  svg.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key];
    const factor = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 }[event.key];
    if (event.ctrlKey || event.metaKey || !(move || factor)) return;
    event.preventDefault();
    if (move) view.pan(...move);
    else view.zoom(factor);
  });
  const measure = () => ({ width: svg.clientWidth || 1, height: svg.clientHeight || 1 });
  new ResizeObserver(() => onChange(Object.assign(view, measure()))).observe(svg);
  return Object.assign(view, measure());
}
