// Draws the table that click_table.py describes. All text goes in as text, never as markup.

function made(tag, parent, className, text) {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className || "";
  element.textContent = text || "";
  return element;
}

function drawButton(parent, button, send) {
  const element = made("button", parent, button.look, button.text);
  element.title = button.help;
  element.disabled = !button.click;
  element.dataset.focus = button.name;
  element.setAttribute("aria-label", button.name);
  element.setAttribute("aria-pressed", button.pressed);
  element.onclick = (event) => {
    event.stopPropagation();
    send(button.click);
  };
}

function drawCell(row, cell, column, send) {
  const element = made("td", row, `${column.look} ${cell.look}`);
  const line = made("div", element, "line");
  element.title = cell.help;
  if (cell.text) made("span", line, "text", cell.text);
  for (const button of cell.buttons) drawButton(line, button, send);
  if (cell.bar !== null) made("span", made("span", line, "bar")).style.width = `${100 * cell.bar}%`;
  if (cell.note) made("div", element, "note", cell.note);
}

export default function ({ data, parentElement, setTriggerValue }) {
  const send = (click) => setTriggerValue("click", click);
  const frame = parentElement.querySelector(".frame");
  const focused = parentElement.activeElement?.dataset.focus;
  const scrolled = frame.scrollTop;
  frame.replaceChildren();
  frame.style.maxHeight = data.most_height ? `${data.most_height}px` : "";
  const table = made("table", frame);
  table.setAttribute("aria-label", data.name);
  const headings = made("tr", made("thead", table));
  for (const column of data.columns) made("th", headings, column.look, column.title).title = column.help;
  const body = made("tbody", table);
  for (const row of data.rows) {
    const element = made("tr", body, row.look);
    row.cells.forEach((cell, index) => drawCell(element, cell, data.columns[index], send));
    if (row.click) {
      element.classList.add("clickable");
      element.onclick = () => send(row.click);
    }
  }
  parentElement.querySelector(".footnote").textContent = data.footnote;
  frame.scrollTop = scrolled;
  [...frame.querySelectorAll("button")].find((button) => button.dataset.focus === focused)?.focus();
}
