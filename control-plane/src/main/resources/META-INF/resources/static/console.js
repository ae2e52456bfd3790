// What every page does. A page with forms of its own loads their script too.
import "./buttons.js";
import "./charts.js";
import "./forms.js";
import "./live.js";
import "./tables.js";
import { showLengths } from "./words.js";

m2ad.zoneSwitch(document.querySelector("#zone"));
showLengths();
document.addEventListener("m2ad:refreshed", showLengths);

for (const link of document.querySelectorAll("nav a")) {
  if (link.pathname === location.pathname) link.ariaCurrent = "page";
  else if (link.dataset.also?.split(" ").some((start) => location.pathname.startsWith(start))) link.ariaCurrent = "true";
}

document.querySelector("#zones").append(...["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone)));

document.addEventListener("keydown", (event) => {
  const search = document.querySelector("#search");
  if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});
