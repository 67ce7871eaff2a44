// Shows frames that the engine computed; there is no astronomy here.
const scene = byId("scene");
const slider = byId("slider");
let timer = null;

function showFrame() {
  const [caption, shapes] = DATA.frames[slider.valueAsNumber];
  byId("caption").textContent = caption;
  scene.replaceChildren();
  for (const [style, points, text] of shapes) {
    const pixels = points.map(([x, y]) => [200 * x, -200 * y]);
    const [x, y] = pixels[0];
    if (text) addSvg(scene, "text", { class: style, x, y }, text);
    else if (pixels.length > 1) addSvg(scene, "polyline", { class: style, points: pixels.join(" ") });
    else addSvg(scene, "circle", { class: style, cx: x, cy: y, r: style === "sun" ? 10 : 7 });
  }
}

function advance() {
  slider.value = (slider.valueAsNumber + 1) % DATA.frames.length;
  showFrame();
  timer = setTimeout(advance, slider.valueAsNumber % DATA.framesATurn ? DATA.frameMs : DATA.pauseMs);
}

function setPlaying(playing) {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = playing ? "Pause" : "Play";
  if (playing) advance();
}

scene.style.setProperty("--body", DATA.colour);
slider.max = DATA.frames.length - 1;
slider.addEventListener("input", () => {
  setPlaying(false);
  showFrame();
});
byId("play").addEventListener("click", () => setPlaying(timer === null));
showFrame();
