// The plot. Plotly takes text for markup, so no name of a user's is ever handed to it.
const BINS = 1000;
const MOST_DOTS = 100;
// Plotly's calendar ends at the years -9999 and 9999.
const CALENDAR_JD = [-1930999.5, 5373483.5];

// The indices from first to last, or of many the least and the greatest in each bin: no peak is lost.
function envelope(errors, first, last) {
  const size = Math.ceil((last - first + 1) / BINS);
  const picked = new Set([first, last]);
  for (let start = first; start <= last; start += size) {
    let [least, greatest] = [start, start];
    for (let index = start; index <= Math.min(last, start + size - 1); index++) {
      if (errors[index] < errors[least]) least = index;
      if (errors[index] > errors[greatest]) greatest = index;
    }
    picked.add(least).add(greatest);
  }
  return [...picked].sort((a, b) => a - b);
}

function timeAxis(dates) {
  const onCalendar = CALENDAR_JD[0] < dates[0] && dates.at(-1) < CALENDAR_JD[1];
  if (onCalendar) return { type: "date", x: formatDate, jd: (x) => parseDate(x).jd };
  return { type: "linear", x: (jd) => 2000 + (jd - J2000_JD) / 365.2425, jd: (x) => J2000_JD + (x - 2000) * 365.2425 };
}

// Returns a function that draws. `onView` hears of a new [from, to], or of null for all dates.
function createPlot(element, onView, onDate) {
  let axis = null;

  function listen() {
    element.on("plotly_click", ({ points }) => onDate(points[0].customdata));
    element.on("plotly_doubleclick", () => onView(null));
    element.on("plotly_relayout", (change) => {
      const ends = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (ends.some((end) => end !== undefined)) onView(element.layout.xaxis.range.map(axis.jd));
    });
  }

  return async function draw({ dates, errors, metric, colour, isCoarse, shown, view, chosen }) {
    const isFirst = !axis;
    axis = timeAxis(dates);
    const style = (name) => getComputedStyle(element).getPropertyValue(name);
    const line = {
      x: shown.map((index) => axis.x(dates[index])),
      y: shown.map((index) => errors[index]),
      customdata: shown.map((index) => dates[index]),
      text: shown.map((index) => `${dateInWords(dates[index])}<br><b>${errorInWords(errors[index], metric)}</b>`),
      hoverinfo: "text",
      marker: { size: shown.length > MOST_DOTS ? 3 : 6 },
      // A line between dates that are too far apart would show errors that nobody measured.
      mode: isCoarse ? "markers" : shown.length > MOST_DOTS ? "lines" : "lines+markers",
      line: { color: colour, width: 1.5, simplify: false },
    };
    const isInView = view[0] <= dates[chosen] && dates[chosen] <= view[1];
    const ring = {
      x: isInView ? [axis.x(dates[chosen])] : [],
      y: isInView ? [errors[chosen]] : [],
      hoverinfo: "skip",
      mode: "markers",
      cliponaxis: false,
      marker: { symbol: "circle-open", size: 13, color: style("--ink"), line: { width: 2 } },
    };
    const [name, unit] = DATA.metrics[metric];
    const look = { gridcolor: style("--rule"), zerolinecolor: style("--faint"), automargin: true };
    const layout = {
      xaxis: { ...look, type: axis.type, range: view.map(axis.x), zeroline: false },
      yaxis: { ...look, fixedrange: true, rangemode: "tozero", exponentformat: "SI", title: { text: `${name.split(",")[0].toLowerCase()}, ${unit.trim()}` } },
      margin: { l: 50, r: 15, t: 15, b: 40 },
      font: { color: style("--ink"), family: "system-ui, sans-serif", size: 13 },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      hovermode: "closest",
      hoverdistance: -1,
      hoverlabel: { bgcolor: style("--panel"), font: { color: style("--ink") } },
      showlegend: false,
    };
    const config = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false, showAxisRangeEntryBoxes: false };
    await Plotly.react(element, [line, ring], layout, config);
    if (isFirst) listen();
  };
}
