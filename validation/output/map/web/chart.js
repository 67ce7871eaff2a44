// Draws the bodies, their orbits, their error arrows, the ruler and the scale.
function createChart(svg, bodies) {
  const [orbits, marks, labels] = [0, 1, 2].map(() => addSvg(svg, "g"));
  const ruler = addSvg(orbits, "polyline", { class: "ruler" });
  const scale = addSvg(labels, "path", { class: "scale" });
  const scaleText = addSvg(labels, "text", { x: 14 });
  const shapes = bodies.filter((body) => !body.hidden).map((body) => ({
    body,
    orbit: addSvg(orbits, "polyline", { class: "orbit", stroke: body.colour }),
    arrow: addSvg(marks, "path", { class: "arrow" }),
    dot: addSvg(marks, "circle", { class: "body", r: body.elements ? 4.5 : 7, fill: body.colour, "data-body": body.key }),
    label: addSvg(labels, "text", {}, body.label),
  }));

  // Points crowd near the body, so that its path stays smooth however far one zooms in on it.
  function path(orbit, view) {
    const around = Array.from({ length: 241 }, (_, index) => index / 120 - 1);
    const anomalies = around.map((u) => orbit.anomaly + Math.PI * u * Math.abs(u));
    return anomalies.map((anomaly) => view.toPixels(orbit.pointAt(anomaly))).join(" ");
  }

  function arrow([x, y], [tipX, tipY]) {
    const [length, angle] = [Math.hypot(tipX - x, tipY - y), Math.atan2(tipY - y, tipX - x)];
    if (length < 5) return "";
    const barb = (turn) => [tipX - 6 * Math.cos(angle + turn), tipY - 6 * Math.sin(angle + turn)];
    return `M${x},${y}L${tipX},${tipY}M${barb(0.5)}L${tipX},${tipY}L${barb(-0.5)}`;
  }

  function drawScale(view) {
    const inAu = 100 * view.kmAPixel() > 0.01 * AU_KM;
    const unitKm = inAu ? AU_KM : 1;
    const size = 10 ** Math.round(Math.log10((60 * view.kmAPixel()) / unitKm));
    setAll(scale, { d: `M14,${view.height - 18}v5h${(size * unitKm) / view.kmAPixel()}v-5` });
    setAll(scaleText, { y: view.height - 24 }).textContent = `${size.toLocaleString("en")} ${inAu ? "au" : "km"}`;
  }

  return function draw(view, places, pair, magnification) {
    const taken = [];
    for (const shape of shapes) {
      const { km, truth, orbit } = places.get(shape.body.key);
      for (const part of [shape.orbit, shape.arrow, shape.dot, shape.label]) part.style.display = km ? "" : "none";
      if (!km) continue;
      const [x, y] = view.toPixels(km);
      const tip = truth ? km.map((value, axis) => value + magnification * (truth[axis] - value)) : km;
      setAll(shape.dot, { cx: x, cy: y });
      setAll(shape.orbit, { points: orbit ? path(orbit, view) : "" });
      setAll(shape.arrow, { d: arrow([x, y], view.toPixels(tip)) });
      setAll(shape.label, { x: x + 9, y: y - 7 });
      if (taken.some(([u, v]) => Math.abs(u - x) < 50 && Math.abs(v - y) < 14)) shape.label.style.display = "none";
      else taken.push([x, y]);
    }
    const ends = pair.map((key) => places.get(key).km).filter(Boolean);
    setAll(ruler, { points: ends.map(view.toPixels).join(" ") });
    drawScale(view);
  };
}
