// Keeps the parts of a page that are marked data-live up to date, and says so when it cannot.
import { csrfToken, Refusal, toLogin } from "./api.js";
import { morph } from "./morph.js";
import { show } from "./outcomes.js";
import { causeOf } from "./words.js";

const EVENTS = ["alert", "comment", "scored", "asset", "training", "action", "agent"];
const LEAST_PAUSE = 1500;
/** What has no event, such as an agent's backlog, is seen this late at most. */
const LONGEST_PAUSE = 1000 * (document.querySelector("[data-refresh-every]")?.dataset.refreshEvery ?? 30);
const PAUSE_WHILE_LOST = 3000;
const PATIENCE = 20000;
const TYPING_PAUSE = 200;

const asset = document.querySelector("[data-asset]")?.dataset.asset;
let stream, timer, lastEvent;
let asked = 0;
let pause = LEAST_PAUSE;
let currentAt = new Date();

/** `trouble` is empty while the page is current. */
function showTrouble(trouble) {
  const banner = document.querySelector("#connection");
  if (banner.dataset.trouble === trouble) return;
  banner.dataset.trouble = trouble;
  banner.replaceChildren(...(trouble ? [`${trouble} What you see is from `, m2ad.time(currentAt.toISOString()), ". This page keeps trying."] : []));
  document.body.classList.toggle("stale", Boolean(trouble));
}

/** Of several that are under way, only the newest counts. */
export async function refresh() {
  clearTimeout(timer);
  timer = undefined;
  const turn = ++asked;
  const started = performance.now();
  const response = await fetch(location.href, { headers: { Accept: "*/*" }, signal: AbortSignal.timeout(PATIENCE) }).catch(() => null);
  const text = await response?.text().catch(() => undefined);
  if (turn !== asked) return;
  if (response?.status === 401) return toLogin();
  const filters = document.querySelector("form[data-filter]");
  if (filters && response?.status === 400) return show(filters, m2ad.element("span", "bad", causeOf(new Refusal(JSON.parse(text)), filters)));
  if (filters) show(filters);
  if ([400, 403, 404].includes(response?.status)) return location.reload();
  if (!response?.ok || text === undefined) {
    showTrouble(response?.status === 503 ? "The server cannot reach its database." : "The server does not answer.");
    return refreshSoon(PAUSE_WHILE_LOST);
  }
  const page = new DOMParser().parseFromString(text, "text/html");
  // Somebody has logged in anew, in another tab.
  if (page.querySelector("meta[name=csrf-token]")?.content !== csrfToken) return location.reload();
  currentAt = new Date();
  showTrouble("");
  // A page that is slow to make is asked for less often.
  pause = Math.max(LEAST_PAUSE, 5 * (performance.now() - started));
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (fresh) morph(part, fresh);
  }
  m2ad.showTimes();
  document.dispatchEvent(new Event("m2ad:refreshed"));
}

function refreshSoon(after = pause) {
  timer ??= setTimeout(refresh, after);
}

/** A filter's fields are the page's address, so an answer to an older search cannot win. */
function filter(event) {
  const form = event.target.closest("form[data-filter]");
  if (!form) return;
  if (event.type === "submit") event.preventDefault();
  history.replaceState(null, "", `${location.pathname}?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`);
  asked++;
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE);
}

// A browser has few connections to one server, so a tab that is not seen gives up its own.
function follow() {
  stream?.close();
  if (document.hidden) return;
  const wanted = document.querySelector("[data-events]")?.dataset.events.split(" ") ?? EVENTS;
  stream = new EventSource(`/api/v1/events${lastEvent ? `?after=${lastEvent}` : ""}`);
  stream.onopen = () => refreshSoon();
  stream.onerror = () => {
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

document.addEventListener("input", filter);
document.addEventListener("submit", filter);
document.addEventListener("visibilitychange", () => {
  follow();
  if (!document.hidden) refresh();
});
addEventListener("offline", refresh);
addEventListener("pagehide", () => stream?.close());
addEventListener("pageshow", (event) => event.persisted && follow());
setInterval(() => document.hidden || refreshSoon(), LONGEST_PAUSE);
follow();
