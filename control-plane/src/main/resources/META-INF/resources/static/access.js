// Issues and rotates tokens, and the logins of subscribers.
import { call } from "./api.js";
import { addActions } from "./buttons.js";
import { bodyOf } from "./fields.js";
import { addForms, settle } from "./forms.js";
import { refresh } from "./live.js";
import { reveal } from "./outcomes.js";
import { lengthOf } from "./words.js";

function revealIssued({ name, token, url, username, password }) {
  const box = document.querySelector("#issued");
  box.querySelector("b").textContent = name;
  reveal(box, token ? `Link:  ${location.origin}/login#${token}\nToken: ${token}` : `Broker:   ${url}\nUser:     ${username}\nPassword: ${password}`);
}

addForms({
  async issue(fields, form) {
    const issued = await call("POST", form.dataset.path, bodyOf(form));
    await settle(form);
    revealIssued(issued);
  },
});

addActions({
  async rotate({ path }) {
    const typed = prompt("For how long should the old one still work?", "7 days");
    if (typed === null) return;
    const overlap = lengthOf(typed.trim());
    if (!overlap) throw new Error(`“${typed}” is no length of time, such as 4 hours or 7 days`);
    const issued = await call("POST", path, { overlap });
    await refresh();
    revealIssued(issued);
  },
});
