const csrfToken = document.querySelector("meta[name=csrf-token]").content;

export const listOf = (text) => text.split(",").map((word) => word.trim()).filter(Boolean);

export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.code = problem.code;
    this.field = problem.field;
  }
}

export function toLogin() {
  location.assign(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
}

/** Calls the API. The body is a file, or is sent as JSON. A failure is thrown, in words for people. */
export async function call(method, path, body, headers = {}) {
  const file = body instanceof File;
  const response = await fetch(path, {
    method,
    headers: { "X-CSRF-Token": csrfToken, "Content-Type": file ? "application/octet-stream" : "application/json", ...headers },
    body: file || body === undefined ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error("the server cannot be reached");
  });
  if (response.status === 401) toLogin();
  if (!response.ok) throw new Refusal(await response.json().catch(() => ({ detail: `the server answered ${response.status}` })));
  return response.status === 204 ? null : response.json();
}

let fading;

/** A failure stays until the next message, or a click. */
export function say(text, failed = false) {
  const message = document.querySelector("#message");
  message.textContent = text.charAt(0).toUpperCase() + text.slice(1);
  message.className = failed ? "bad" : "";
  message.hidden = !text;
  message.onclick = () => say("");
  clearTimeout(fading);
  if (!failed) fading = setTimeout(() => (message.hidden = true), 5000);
}

/** Runs one action at a time per control, which keeps its focus meanwhile. */
export async function act(control, work) {
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  say("");
  try {
    await work();
  } catch (failure) {
    say(failure.message, true);
  }
  control.ariaBusy = "false";
}
