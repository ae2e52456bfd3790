import "./actions.js";
import "./charts.js";

m2ad.zoneSwitch(document.querySelector("#zone"));
document.addEventListener("htmx:afterSettle", m2ad.showTimes);
document.addEventListener("m2ad:refreshed", m2ad.showTimes);

for (const link of document.querySelectorAll("nav a")) {
  if (link.pathname === location.pathname) link.ariaCurrent = "page";
}

document.addEventListener("keydown", (event) => {
  const search = document.querySelector("#search");
  if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});
