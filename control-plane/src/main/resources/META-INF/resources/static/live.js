// Keeps the parts of a page that are marked data-live up to date.
import { toLogin } from "./api.js";

const EVENTS = ["alert", "comment", "scored", "asset", "training", "action", "agent"];
const LEAST_PAUSE = 1500;
/** What has no event, such as an agent's backlog, is seen this late at most. */
const LONGEST_PAUSE = 30000;

const asset = document.querySelector("[data-asset]")?.dataset.asset;
let stream, timer, lastEvent;
let asked = 0;
let pause = LEAST_PAUSE;

export async function refresh() {
  clearTimeout(timer);
  timer = undefined;
  const turn = ++asked;
  const address = location.href;
  const started = performance.now();
  const response = await fetch(address, { headers: { Accept: "*/*" } }).catch(() => null);
  if (response?.status === 401) return toLogin();
  if (response?.status === 404) return location.reload();
  if (!response?.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (turn !== asked || address !== location.href) return;
  // A page that is slow to make is asked for less often.
  pause = Math.max(LEAST_PAUSE, 5 * (performance.now() - started));
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id)?.outerHTML;
    if (fresh && fresh !== part.shown) {
      htmx.swap(part, fresh, { swapStyle: "outerHTML", settleDelay: 0 });
      document.getElementById(part.id).shown = fresh;
    }
  }
  document.dispatchEvent(new Event("m2ad:refreshed"));
}

function refreshSoon() {
  timer ??= setTimeout(refresh, pause);
}

function show(text) {
  document.querySelector("#connection").textContent = text;
}

// A browser has few connections to one server, so a tab that is not seen gives up its own.
function follow() {
  stream?.close();
  if (document.hidden) return;
  const wanted = document.querySelector("[data-events]")?.dataset.events.split(" ") ?? EVENTS;
  stream = new EventSource(`/api/v1/events${lastEvent ? `?after=${lastEvent}` : ""}`);
  stream.onopen = () => {
    show("");
    refreshSoon();
  };
  stream.onerror = () => {
    show("Not live: no connection");
    refreshSoon();
    if (stream.readyState === EventSource.CLOSED) setTimeout(follow, 5000);
  };
  for (const type of wanted) {
    stream.addEventListener(type, (event) => {
      lastEvent = event.lastEventId;
      const about = JSON.parse(event.data);
      if (!asset || asset === `${about.site}/${about.asset}`) refreshSoon();
    });
  }
}

document.addEventListener("visibilitychange", follow);
addEventListener("pagehide", () => stream?.close());
addEventListener("pageshow", (event) => event.persisted && follow());
setInterval(() => document.hidden || refreshSoon(), LONGEST_PAUSE);
follow();
