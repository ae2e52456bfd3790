const form = document.querySelector("#login");

async function logIn(token) {
  const refusal = document.querySelector("#refusal");
  try {
    const response = await fetch("/api/v1/session", { method: "POST", headers: { Authorization: `Bearer ${token.trim()}` } });
    if (!response.ok) {
      refusal.textContent = response.status === 401 ? "This token is wrong, revoked or expired." : (await response.json()).detail;
    } else if ((await fetch("/api/v1/session")).ok) {
      location.replace(form.dataset.next);
      return;
    } else {
      refusal.textContent = "The browser did not keep the login. Allow cookies, and use the server's https:// address if it has one.";
    }
  } catch {
    refusal.textContent = /^[!-~]+$/.test(token.trim()) ? "The server cannot be reached." : "A token has only letters, digits and marks.";
  }
  refusal.hidden = false;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  logIn(document.querySelector("#token").value);
});

// A link carries its token after the #, which reaches no server and no log.
const linked = location.hash.slice(1);
if (linked) {
  history.replaceState(null, "", location.pathname + location.search);
  logIn(linked);
}
