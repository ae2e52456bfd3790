// Changes a part of the page into its newer form, in place, so that focus, open folds and typed text stay.

/** What the browser and the scripts set, and the server does not know. */
const OWN_ATTRIBUTES = ["open", "aria-busy"];

const fits = (old, fresh) => old.nodeName === fresh.nodeName && (old.id ?? "") === (fresh.id ?? "");

export function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if (old.edited) return;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (OWN_ATTRIBUTES.includes(name) || old.getAttribute(name) === value) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  const left = new Set(old.childNodes);
  const children = [...fresh.childNodes].map((child) => {
    for (const same of left) {
      if (!fits(same, child)) continue;
      left.delete(same);
      morph(same, child);
      return same;
    }
    return child;
  });
  left.forEach((child) => child.remove());
  // Moving an element would take its focus, so the others move around that one.
  const focused = children.findIndex((child) => child.contains(document.activeElement));
  let next = old.firstChild;
  children.forEach((child, index) => {
    if (index === focused || child === next) next = child.nextSibling;
    else old.insertBefore(child, next);
  });
}

document.addEventListener("input", ({ target }) => target.form && (target.form.edited = true));
