// Loads the plots of an asset and of an alert.
import { call } from "./api.js";

const { element } = m2ad;
const RANGES = { Day: "1d", Week: "7d", Month: "30d", Year: "365d", All: "" };
const iso = (second) => new Date(1000 * Math.round(second)).toISOString();

function plots(holder) {
  const { plots: path, from, to, only, ranges } = holder.dataset;
  let whole = from ? { from, to } : { last: RANGES.Month };
  let zoom = null;
  let shown, turn = 0;

  const buttons = ranges === undefined ? [] : Object.entries(RANGES).map(([label, last]) => {
    const button = element("button", "", label);
    button.ariaPressed = last === whole.last;
    button.onclick = () => {
      buttons.forEach((other) => (other.ariaPressed = other === button));
      whole = { last };
      view.zoomOut();
    };
    return button;
  });
  // A zoom is drawn at once from the points at hand, and then again from finer ones.
  const view = m2ad.plots(holder, { buttons, onZoom: (span) => ((zoom = span), load()) });

  async function load() {
    const mine = ++turn;
    const query = new URLSearchParams(zoom ? { from: iso(zoom[0] - (zoom[1] - zoom[0]) / 10), to: iso(zoom[1] + (zoom[1] - zoom[0]) / 10) } : whole);
    const data = await call("GET", `${path}?${query}`).catch(() => null);
    const signalsOf = (rows) => [...document.querySelectorAll(rows)].slice(0, 5).map((row) => row.dataset.signal);
    const signals = { only: only && signalsOf(only), atFault: signalsOf("[data-at-fault]") };
    const text = JSON.stringify([data, signals]);
    if (data && mine === turn && text !== shown) {
      shown = text;
      view.show(data, signals);
    }
  }

  document.addEventListener("m2ad:refreshed", load);
  load();
}

document.querySelectorAll("[data-plots]").forEach(plots);
