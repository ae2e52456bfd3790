// Sorts a table by the column whose button a person presses. A long list is sorted by the server instead.
const collator = new Intl.Collator(undefined, { numeric: true });
/** By the table's id. */
const orders = new Map();

function keyOf(cell) {
  const text = cell.querySelector("time")?.dateTime ?? cell.querySelector("select")?.value ?? cell.textContent.trim();
  return cell.matches(".number") && text ? parseFloat(text) : text;
}

const compare = (one, other) => (typeof one === "number" && typeof other === "number" ? one - other : collator.compare(one, other));

function arrange(table) {
  const { column, rising } = orders.get(table.id) ?? {};
  [...table.tHead.rows[0].cells].forEach((header, index) => {
    header.ariaSort = index !== column ? null : rising ? "ascending" : "descending";
  });
  if (column === undefined) return;
  const focused = document.activeElement;
  const body = table.tBodies[0];
  body.append(...[...body.rows].sort((one, other) => (rising ? 1 : -1) * compare(keyOf(one.cells[column]), keyOf(other.cells[column]))));
  if (body.contains(focused)) focused.focus({ preventScroll: true });
}

document.addEventListener("click", ({ target }) => {
  const header = target.closest("button.sort")?.parentElement;
  if (!header) return;
  const table = header.closest("table");
  orders.set(table.id, { column: header.cellIndex, rising: header.ariaSort !== "ascending" });
  arrange(table);
});
document.addEventListener("m2ad:refreshed", () => document.querySelectorAll("table:has(button.sort)").forEach(arrange));
