// Lets a person give each signal of a file its role, and mark the healthy span on their plots.
import { instant, typedTime } from "./fields.js";
import { plain } from "./words.js";

const { element } = m2ad;
const ROLES = { sensor: "Sensor: judge it", covariates: "Covariate: it explains the sensors", ignore: "Ignore it" };
/** A step in time that is so many times the usual one is a gap. */
const GAP_STEPS = 5;
const second = (time) => Date.parse(time) / 1000;
const iso = (seconds) => new Date(60000 * Math.round(seconds / 60)).toISOString().replace(".000", "");
let charts = [];

document.addEventListener("m2ad:zone", () => charts.forEach((each) => each.remake()));

/** Of a machine that has not been plotted, it is an estimate. */
export function healthyRows({ inspection, plot }, { from, to }) {
  const [start, end] = [from ? second(from) : -Infinity, to ? second(to) : Infinity];
  if (plot) return plot.times.reduce((rows, time, i) => rows + (time >= start && time < end ? plot.rows[i] : 0), 0);
  const [first, last] = [second(inspection.from), second(inspection.to) + 1];
  return Math.round((inspection.rows * Math.max(0, Math.min(end, last) - Math.max(start, first))) / (last - first));
}

/** Changes `choice` as the person works. */
export function showSignals(holder, machine, choice) {
  const { inspection, plot } = machine;
  const { from, to } = holder.closest("form").elements;
  const whole = { min: second(inspection.from), max: Math.max(second(inspection.from) + 60, second(inspection.to)) };

  function mark(span, typed = false) {
    choice.span = span;
    if (!typed) [from.value, to.value] = [span.from, span.to].map((time) => (time ? typedTime(time) : ""));
    shared.marks = [{ kind: "healthy", from: span.from ?? inspection.from, to: span.to }];
    document.querySelector("#span-rows").textContent = `The healthy span has about ${healthyRows(machine, span)} of the ${inspection.rows} rows.`;
    charts.forEach((each) => each.draw());
  }

  const shared = { key: "signals", marks: [], range: () => whole, zoom: () => mark({}), drag: ([start, end]) => mark({ from: iso(start), to: iso(end) }) };
  from.oninput = to.oninput = () => mark({ from: instant(from.value), to: instant(to.value) }, true);

  // A line across a time with no rows would look like readings.
  const steps = plot.times.map((time, i) => time - (plot.times[i - 1] ?? time));
  const longest = GAP_STEPS * steps.toSorted((one, other) => one - other)[steps.length >> 1];
  const withGaps = (column, filler) => column.flatMap((value, i) => (steps[i] > longest ? [filler(i), value] : [value]));

  charts.forEach((each) => each.remove());
  charts = [];
  holder.replaceChildren(...inspection.signals.map(({ signal, findings }) => {
    const role = Object.assign(element("select", "", ...Object.entries(ROLES).map(([value, label]) => new Option(label, value))), { ariaLabel: `Role of ${signal}` });
    role.value = choice.roles[signal];
    role.onchange = () => (choice.roles[signal] = choice.picked[signal] = role.value);
    const chart = plot.values[signal] && m2ad.chart(signal, ["reading"], shared);
    if (chart) {
      charts.push(chart);
      chart.set([withGaps(plot.times, (i) => plot.times[i] - 1), withGaps(plot.values[signal], () => null)]);
    }
    const figure = chart?.figure ?? element("figure", "plot", element("figcaption", "", signal));
    figure.firstChild.append(role);
    figure.append(...findings.map((finding) => element("p", "muted", plain(finding.replace(/; it is scored as a sensor unless.*/, ", so it may be a covariate")))));
    return figure;
  }));
  mark(choice.span);
  m2ad.showTimes();
}
