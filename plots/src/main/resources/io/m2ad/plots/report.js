(() => {
  const { title, notes, alerts, plots } = JSON.parse(document.querySelector("#content").textContent);
  const { element } = m2ad;
  const zone = element("button");
  const charts = element("div");
  document.title = `${title} · m2ad`;
  document.querySelector("main").append(
    element("h1", "", title),
    element("p", "lead", alerts.length === 1 ? "1 alert" : `${alerts.length || "No"} alerts`),
    ...notes.map((note) => element("p", "muted", note)),
    element("p", "", zone),
    ...(alerts.length ? [m2ad.alertTable(alerts)] : []),
    charts,
  );
  m2ad.zoneSwitch(zone);
  m2ad.plots(charts).show(plots);
})();
