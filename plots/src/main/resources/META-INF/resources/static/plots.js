// Draws an asset's plots, for the console and for reports. Text from users is only ever set as text.
"use strict";
var m2ad = (() => {
  const MARKS = {
    alert: ["alert", "--bad"],
    dropout: ["dropout", "--warn"],
    maintenance: ["maintenance", "--muted"],
    "level-change": ["level change", "--other"],
    model: ["model swap", "--good"],
    healthy: ["healthy span", "--good"],
  };
  const AT_FAULT = "Sensors at fault";
  const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  const second = (time) => Date.parse(time) / 1000;
  const INSTANT = /\b\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z/g;
  const magnitude = (value) => Math.floor(Math.log10(Math.abs(value)));

  /** Four digits, and more where it takes them to show two of a `change`, or the whole part. */
  function number(value, change = 0) {
    if (value == null) return "";
    const digits = value && Math.max(4, magnitude(value) + 1, change ? magnitude(value) - magnitude(change) + 2 : 0);
    return String(Number(value.toPrecision(Math.min(12, digits || 1))));
  }

  // A browser may refuse storage to a file that was opened from disk.
  const stored = (use) => { try { return use(localStorage); } catch { return null; } };
  let utc = stored((storage) => storage.getItem("utc")) === "true";
  let format;
  const zone = () => (utc ? "UTC" : ownZone);

  function element(tag, className = "", ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  function clock(seconds) {
    format ??= new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "short", timeZone: zone() });
    return format.format(1000 * seconds);
  }

  function ago(seconds) {
    const past = Date.now() / 1000 - seconds;
    const [size, unit] = past >= 2 * 86400 ? [86400, "days"] : past >= 7200 ? [3600, "hours"] : [60, "min"];
    return past < 60 ? "just now" : `${Math.floor(past / size)} ${unit} ago`;
  }

  function time(instant) {
    return Object.assign(element("time", "", clock(second(instant))), { dateTime: instant });
  }

  /** The server's sentences have times in UTC. What people have written stays as it is. */
  function findTimes() {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const found = [];
    while (texts.nextNode()) {
      const text = texts.currentNode;
      if (text.data.match(INSTANT) && !text.parentElement.closest("time, pre, code, textarea, option, script, .written")) found.push(text);
    }
    for (const text of found) {
      const instants = text.data.match(INSTANT);
      text.replaceWith(...text.data.split(INSTANT).flatMap((words, i) => (i === instants.length ? [words] : [words, Number.isNaN(second(instants[i])) ? instants[i] : time(instants[i])])));
    }
  }

  function showTimes() {
    findTimes();
    for (const shown of document.querySelectorAll("time")) {
      const seconds = second(shown.dateTime);
      shown.textContent = "ago" in shown.dataset ? ago(seconds) : clock(seconds);
      shown.title = shown.dateTime;
    }
  }

  /** Makes a button name the zone of all times, and switch between the browser's and UTC. */
  function zoneSwitch(button) {
    const name = () => (button.textContent = `Times in ${zone()}`);
    const use = (wanted) => {
      const wasUtc = utc;
      utc = wanted;
      format = undefined;
      name();
      showTimes();
      document.dispatchEvent(new CustomEvent("m2ad:zone", { detail: { wasUtc } }));
    };
    button.onclick = () => {
      use(!utc);
      stored((storage) => storage.setItem("utc", utc));
    };
    // Other tabs follow.
    addEventListener("storage", ({ key, newValue }) => key === "utc" && use(newValue === "true"));
    name();
    showTimes();
  }

  function alertTable(alerts) {
    const cell = (label, className, ...children) => {
      const made = element("td", className, ...children);
      if (label) made.dataset.label = label;
      return made;
    };
    const sensor = (top) => element("div", "", `${top.signal}: ${number(top.observed, top.observed - top.expected)}, expected ${number(top.expected, top.observed - top.expected)} (${Math.round(100 * top.share)} %)${top.detail ? `; ${top.detail}` : ""}`);
    const atFirst = (alert) => (alert.onset && alert.peak !== alert.start ? [element("div", "muted", `When it fired: ${alert.onset.sensors.map((top) => top.signal).join(", ")}`)] : []);
    return element("table", "cards",
      element("thead", "", element("tr", "", ...["Start", "End", "Score / threshold", "Top sensors"].map((name) => element("th", "", name)))),
      element("tbody", "", ...alerts.map((alert) => element("tr", "",
        cell("Start", "", time(alert.start)),
        cell("End", "", alert.end ? time(alert.end) : "still firing"),
        cell("Score / threshold", "nowrap", `${(alert.score / alert.threshold).toFixed(1)} ×`),
        cell("", "wide", ...alert.topSensors.filter((top, i) => i === 0 || top.share >= 0.005).map(sensor), ...atFirst(alert))))));
  }

  function drawMarks(plot, marks) {
    const { ctx, bbox } = plot;
    const x = (seconds) => Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(seconds, "x", true)));
    ctx.save();
    for (const mark of marks) {
      const [from, to] = [second(mark.from), mark.to ? second(mark.to) : plot.scales.x.max];
      if (to < plot.scales.x.min || from > plot.scales.x.max) continue;
      const width = x(to) - x(from);
      ctx.fillStyle = colour(MARKS[mark.kind][1]);
      ctx.globalAlpha = mark.from === mark.to ? 0.9 : width < 4 ? 0.45 : 0.14;
      ctx.fillRect(x(from) - 1, bbox.top, Math.max(2 * devicePixelRatio, width), bbox.height);
    }
    ctx.restore();
  }

  /** One chart of one or two columns, and for a sensor its normal band. It is made only when it comes into view, as an asset may have hundreds. */
  function chart(title, labels, shared) {
    const area = element("div");
    const caption = element("figcaption", "", title);
    const figure = element("figure", "plot", caption, area);
    const isScore = labels[0] === "score";
    const isSensor = labels[1] === "expected";
    const height = isScore ? 210 : 160;
    let plot, columns, seen;
    // A score can be hundreds of times its threshold. Its axis is linear up to about there, and then logarithmic.
    let knee = 1;
    const squeeze = (value) => (isScore && value != null ? Math.asinh(value / knee) : value);
    const restore = (value) => (isScore && value != null ? knee * Math.sinh(value) : value);

    function draw() {
      if (!seen || !columns) return;
      plot ??= make();
      plot.batch(() => {
        plot.setData(columns, false);
        plot.setScale("x", shared.range());
      });
    }

    function make() {
      const axis = { stroke: () => colour("--muted"), grid: { stroke: () => colour("--line"), width: 1 }, ticks: { show: false } };
      const spread = (own) => (isScore ? 0 : (own.scales.y.max - own.scales.y.min) / 10);
      const value = (own, point) => number(restore(point), spread(own));
      const tick = (at) => (Math.abs(at) >= 1e9 ? at.toExponential() : String(Number(at.toPrecision(isScore ? 6 : 12))));
      // A large value with a small change must not be drawn as a flat line.
      const range = (_, least, most) => (isScore ? [0, 1.08 * (most || 1)] : least === most ? uPlot.rangeNum(least, most, 0.1, true) : [least - (most - least) / 12, most + (most - least) / 12]);
      const roundScores = (_, __, ___, most) => Array.from({ length: 36 }, (_, i) => squeeze([1, 2, 5][i % 3] * 10 ** Math.floor(i / 3)))
        .reduce((kept, at) => (at <= most && at - kept.at(-1) > most / 8 ? [...kept, at] : kept), [0]);
      // A point between two gaps has no line.
      const alone = (own, column) => own.data[column].flatMap((point, i, all) => (point != null && all[i - 1] == null && all[i + 1] == null ? [i] : []));
      const points = { show: false, size: 4, filter: alone };
      const edge = { class: "band-edge", stroke: () => "transparent", points: { show: false } };
      return new uPlot({
        width: area.clientWidth,
        height,
        tzDate: (seconds) => (utc ? uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC") : new Date(1000 * seconds)),
        legend: { markers: { width: 0, fill: (own, column) => own.series[column].stroke() } },
        cursor: { y: false, sync: { key: shared.key }, drag: { setScale: false }, bind: { dblclick: () => () => shared.zoom(null) } },
        scales: { y: { range } },
        axes: [
          { ...axis, size: 30, space: 80, values: (_, ticks, __, ___, step) => ticks.map((tick) => (step >= 28 * 86400 ? clock(tick).slice(0, 7) : step >= 86400 || clock(tick).endsWith("00:00") ? clock(tick).slice(5, 10) : clock(tick).slice(11))) },
          { ...axis, ...(isScore && { splits: roundScores }), size: (_, ticks) => Math.max(52, 14 + 7 * Math.max(0, ...(ticks ?? []).map((text) => text.length))), values: (_, ticks) => ticks.map(restore).map(tick) },
        ],
        series: [
          { label: "time", value: (_, seconds) => (seconds == null ? "" : clock(seconds)) },
          { label: labels[0], stroke: () => colour("--accent"), width: 1.4, value, points },
          ...labels.slice(1).map((label) => ({ label, stroke: () => colour(isScore ? "--bad" : "--muted"), width: 1, dash: isScore ? [5, 4] : undefined, value, points })),
          ...(isSensor ? [edge, edge] : []),
        ],
        bands: !isSensor ? [] : [{ series: [4, 3], fill: () => `color-mix(in srgb, ${colour("--good")} 22%, transparent)` }],
        hooks: {
          drawAxes: [(own) => drawMarks(own, shared.marks)],
          setSelect: [(own) => {
            const { left, width } = own.select;
            own.setSelect({ width: 0, height: 0 }, false);
            if (width > 5 && own.cursor.event) shared.drag([own.posToVal(left, "x"), own.posToVal(left + width, "x")]);
          }],
        },
      }, columns, area);
    }

    const sight = new IntersectionObserver((entries) => {
      seen = entries.at(-1).isIntersecting;
      draw();
    }, { rootMargin: "1500px" });
    const size = new ResizeObserver(() => plot && plot.width !== area.clientWidth && plot.setSize({ width: area.clientWidth, height }));
    sight.observe(figure);
    size.observe(area);
    area.role = "img";
    area.ariaLabel = `${title}: ${labels.join(" and ")} over time`;
    return {
      figure,
      draw,
      /** The axis's ticks are those of a zone, so another zone needs the chart made anew. */
      remake() {
        plot?.destroy();
        plot = undefined;
        draw();
      },
      set([times, ...others]) {
        knee = others[1]?.find((value) => value > 0) ?? 1;
        columns = [times, ...others.map((column) => (column.length ? column.map(squeeze) : times.map(() => null)))];
        draw();
      },
      remove() { sight.disconnect(); size.disconnect(); plot?.destroy(); },
    };
  }

  /** The score, and each sensor by system, over one time axis. `onZoom` hears a span in seconds, or null. */
  function plots(holder, { buttons = [], onZoom = () => {} } = {}) {
    let span = null;
    let whole = [0, 1];
    let layout, latest;
    let charts = [];
    const shared = {
      key: String(Math.random()),
      marks: [],
      range: () => ({ min: (span ?? whole)[0], max: (span ?? whole)[1] }),
      zoom(next) {
        span = next && next[1] - next[0] < 60 ? span : next;
        charts.forEach((each) => each.draw());
        onZoom(span);
      },
      drag: (next) => shared.zoom(next),
    };
    const control = (label, name, change) => {
      const button = Object.assign(element("button", "", label), { type: "button" });
      button.ariaLabel = button.title = name;
      button.dataset.repeats = "";
      button.onclick = () => {
        const [from, to] = span ?? whole;
        shared.zoom(change(from, to, to - from));
      };
      return button;
    };
    const thinned = element("span", "muted");
    // A load's swing can dwarf a sensor's band and its wear.
    const difference = Object.assign(element("button", "", "Difference"), { type: "button" });
    difference.title = "Show each sensor less its expected value";
    difference.ariaPressed = "false";
    difference.onclick = () => {
      difference.ariaPressed = String(difference.ariaPressed !== "true");
      show(...latest);
    };
    const bar = element("div", "plot-bar", ...(buttons.length ? [element("div", "", ...buttons)] : []),
      element("div", "",
        control("←", "Earlier", (from, to, length) => [from - length / 2, to - length / 2]),
        control("+", "Zoom in", (from, to, length) => [from + length / 4, to - length / 4]),
        control("−", "Zoom out", (from, to, length) => [Math.max(0, from - length / 2), to + length / 2]),
        control("→", "Later", (from, to, length) => [from + length / 2, to + length / 2]),
        control("Reset", "Reset the zoom", () => null)),
      element("div", "", difference), thinned);
    const key = element("div", "plot-key");
    const list = element("ul");
    const listed = element("details", "plot-marks", element("summary", "", "List the marks"), list);
    holder.hidden = true;
    document.addEventListener("m2ad:zone", () => charts.forEach((each) => each.remake()));

    const titleOf = ({ name, unit, asDifference }) => `${name}${asDifference ? ", difference from expected" : ""}${unit ? ` (${unit})` : ""}`;

    function lay(sensors, grouped) {
      charts.forEach((each) => each.remove());
      charts = [chart("Score", ["score", "threshold"], shared), ...sensors.map((sensor) => chart(titleOf(sensor), ["reading", "expected"], shared))];
      const systems = new Map();
      sensors.forEach((sensor, i) => {
        const system = grouped || sensor.system === AT_FAULT ? sensor.system : "";
        systems.set(system, [...(systems.get(system) ?? []), charts[i + 1].figure]);
      });
      const group = ([system, figures]) => [
        element("h2", "", system && system !== "default" ? system : systems.size === 1 ? "Sensors" : "Other sensors"),
        element("div", "plot-grid", ...figures),
      ];
      // The bar stays in place, so that a button in it keeps its focus.
      if (!bar.parentNode) holder.append(bar);
      while (bar.nextSibling) bar.nextSibling.remove();
      const first = systems.has(AT_FAULT) ? 1 : 0;
      const groups = [...systems].map(group);
      holder.append(...groups.slice(0, first).flat(), charts[0].figure, key, listed, ...groups.slice(first).flat());
    }

    /** With `only`, just those signals, in that order. Those `atFault` come first, each also as its difference from expected. */
    function show(data, { only, atFault = [] } = {}) {
      if (!data.times.length && !layout) return;
      holder.hidden = false;
      latest = [data, { only, atFault }];
      const named = (signals) => [...new Set(signals)].flatMap((name) => data.sensors.filter((sensor) => sensor.signal === name));
      const sensors = [
        ...named(atFault).flatMap((sensor) => [true, false].map((asDifference) => ({ ...sensor, system: AT_FAULT, asDifference }))),
        ...(only ? named(only) : data.sensors).filter((sensor) => !atFault.includes(sensor.signal)),
      ];
      const wanted = JSON.stringify(sensors.map((sensor) => [sensor.signal, sensor.name, sensor.system, sensor.unit]));
      if (wanted !== layout) lay(sensors, !only);
      layout = wanted;
      if (!span && data.times.length) whole = [data.times[0], Math.max(data.times[0] + 60, data.times.at(-1))];
      shared.marks = data.marks;
      charts[0].set([data.times, data.score, data.threshold]);
      sensors.forEach(({ observed, expected, low, high, system, asDifference }, i) => {
        const shown = (column) => ((system === AT_FAULT ? asDifference : difference.ariaPressed === "true") ? column.map((value, t) => (value == null ? null : value - expected[t])) : column);
        charts[i + 1].set([data.times, ...[observed, expected, low, high].map(shown)]);
      });
      thinned.textContent = !data.times.length ? "No scores in this span." : data.part === data.interval ? "Drag to zoom." : `Each point is the worst row of ${data.part.slice(2).toLowerCase()}. Drag to zoom.`;
      const banded = sensors.some((sensor) => sensor.low.length) ? [element("span", "mark band", "normal band of a sensor")] : [];
      key.replaceChildren(...banded, ...Object.entries(MARKS).filter(([kind]) => data.marks.some((mark) => mark.kind === kind)).map(([kind, [name]]) => element("span", `mark ${kind}`, name)));
      list.replaceChildren(...data.marks.map((mark) => element("li", `mark ${mark.kind}`, time(mark.from), ...(mark.to === mark.from ? [] : mark.to ? [" to ", time(mark.to)] : [" on"]), `: ${mark.label}`)));
      listed.hidden = !data.marks.length;
    }

    return { show, zoomOut: () => shared.zoom(null) };
  }

  return { element, number, clock, time, zone, showTimes, zoneSwitch, alertTable, chart, plots };
})();
