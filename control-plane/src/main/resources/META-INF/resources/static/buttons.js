// Makes a button call the route in its data-call.
import { call, logOut } from "./api.js";
import { refresh } from "./live.js";
import { act, finish, say } from "./outcomes.js";

// After the first click, "Pause" has become "Resume". So a double click, or a key that is held, acts once.
const ACTS_ONCE = "button:not([data-repeats]), summary, input[type=checkbox], label:has(> input[type=checkbox])";
for (const [type, isRepeat] of [["click", (event) => event.detail > 1], ["keydown", (event) => event.repeat && event.key === "Enter"]]) {
  document.addEventListener(type, (event) => {
    if (!isRepeat(event) || !event.target.closest(ACTS_ONCE)) return;
    event.preventDefault();
    event.stopPropagation();
  }, true);
}

const actions = {};

/** A button with data-action calls the one of that name, with its data-* attributes and itself. */
export const addActions = (more) => Object.assign(actions, more);

async function callRoute({ call: route, body, ask, then, done }) {
  const note = ask && prompt(ask);
  if (note === null) return;
  await call(...route.split(" "), body && { ...JSON.parse(body), note });
  if (then) return finish(then, done);
  await refresh();
  if (done) say(done);
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-call], button[data-action]");
  if (!button || button.ariaBusy === "true" || (button.dataset.confirm && !confirm(button.dataset.confirm))) return;
  act(button, () => (actions[button.dataset.action] ?? callRoute)({ ...button.dataset }, button));
});

addActions({ logOut });
