// Shows an agent's file, which has its password, with the commands that use it.
import { reveal } from "./outcomes.js";

const BROKER_URL = /^broker:\n(?: .*\n)*? +url: "?([^"\n]+)/m;
const LOOPBACK = /:\/\/(127\.[\d.]+|localhost|0\.0\.0\.0|\[[0:]+1?\])(:|\/|$)/i;

export function revealFile(configuration, folders = []) {
  const box = document.querySelector("#issued");
  const url = configuration.match(BROKER_URL)?.[1] ?? "";
  box.querySelector("#loopback").hidden = !LOOPBACK.test(url);
  box.querySelector("#loopback code").textContent = url;
  box.querySelector("#apart").textContent = folders.length ? `Do not save it in ${folders.join(" or ")}, which the server may read.` : "";
  box.querySelector("#withheld").hidden = !configuration.includes("SECRET-KEPT-ON-THE-GATEWAY");
  reveal(box, configuration, "agent.yaml");
  box.scrollIntoView();
}
