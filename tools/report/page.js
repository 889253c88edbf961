// Searches, sorts and pages the tables of search_table.cpp. Cells only ever become text nodes.
"use strict";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function unpack(packed) {
  return packed.split("|").map((cell) => cell.replaceAll("\t", "|"));
}

function readColumn({ role, cells, values }) {
  if (values === undefined) return { role, cells: unpack(cells) };
  const distinct = unpack(values);
  return { role, cells: unpack(cells).map((code) => distinct[code]) };
}

function fold(text) {
  return text.normalize("NFC").toLowerCase();
}

// The rows that hold the text. Whole cells come first, so that the id 7 is not lost behind 17.
function matching(columns, rows, text) {
  const sought = fold(text.trim());
  if (sought === "") return rows;
  const searched = columns.filter(({ role }) => role !== "number" && role !== "choice");
  for (const column of searched) column.folded ??= column.cells.map(fold);
  const tests = [
    (row) => searched[0].cells[row] === text,
    (row) => searched.some(({ folded }) => folded[row] === sought),
    (row) => searched.some(({ folded }) => folded[row].includes(sought)),
  ];
  const ranks = tests.map(() => []);
  for (const row of rows) ranks[tests.findIndex((test) => test(row))]?.push(row);
  return ranks.flat();
}

// A cell with no figure comes last in either direction.
function sorted(rows, { role, cells }, sign) {
  if (role !== "number") {
    const { compare } = new Intl.Collator("en", { numeric: true });
    return [...rows].sort((a, b) => sign * compare(cells[a], cells[b]));
  }
  const keys = cells.map((cell) => sign * parseFloat(cell.replaceAll(",", ""))).map((key) => (isNaN(key) ? Infinity : key));
  return [...rows].sort((a, b) => (keys[a] > keys[b]) - (keys[a] < keys[b]));
}

class SearchTable {
  constructor(root) {
    this.root = root;
    this.columns = JSON.parse(root.querySelector("script").textContent).map(readColumn);
    this.pageLength = Number(root.dataset.page);
    this.order = [...this.columns[0].cells.keys()];
    this.filters = new Map(); // from a column to the cell that it must hold
    this.owners = this.columns.find(({ role }) => role === "owner");
    this.addControls();
    this.addPager();
    root.querySelectorAll("th").forEach((heading, i) => this.addSorting(heading, this.columns[i]));
    this.select();
  }

  addControls() {
    this.search = element("input", { type: "search", placeholder: "Search", ariaLabel: "Search", dir: "auto" });
    this.search.oninput = () => this.select();
    const menus = this.columns.filter(({ role }) => role === "choice").map((column) => this.menu(column));
    this.chip = element("button", { className: "chip", hidden: true, title: "Show all" });
    this.chip.onclick = () => {
      this.chip.hidden = true;
      this.filter(this.owners, undefined);
    };
    this.root.prepend(element("div", { className: "controls" }, this.search, ...menus, this.chip));
  }

  menu(column) {
    const values = [...new Set(column.cells)];
    const options = ["all", ...values].map((value) => element("option", {}, value));
    const menu = element("select", { ariaLabel: "Filter" }, ...options);
    menu.onchange = () => this.filter(column, values[menu.selectedIndex - 1]);
    return menu;
  }

  addPager() {
    this.back = element("button", { onclick: () => this.show(this.first - this.pageLength) }, "Previous");
    this.next = element("button", { onclick: () => this.show(this.first + this.pageLength) }, "Next");
    this.root.querySelector(".pager").append(this.back, this.next);
  }

  addSorting(heading, column) {
    const onclick = () => {
      const falls = heading.ariaSort === "ascending";
      for (const other of heading.parentNode.children) other.ariaSort = null;
      heading.ariaSort = falls ? "descending" : "ascending";
      this.order = sorted(this.order, column, falls ? -1 : 1);
      this.select();
    };
    heading.replaceChildren(element("button", { onclick }, heading.textContent));
  }

  showOwner(name) {
    this.search.value = "";
    for (const menu of this.root.querySelectorAll("select")) menu.selectedIndex = 0;
    this.filters.clear();
    this.chip.hidden = false;
    this.chip.replaceChildren("Only ", element("bdi", {}, name), " \u00d7");
    this.filter(this.owners, name);
    this.root.scrollIntoView();
  }

  filter(column, cell) {
    if (cell === undefined) this.filters.delete(column);
    else this.filters.set(column, cell);
    this.select();
  }

  select() {
    let rows = this.order;
    for (const [{ cells }, cell] of this.filters) rows = rows.filter((row) => cells[row] === cell);
    this.rows = matching(this.columns, rows, this.search.value);
    this.show(0);
  }

  cell({ role, cells }, row) {
    const text = element("bdi", {}, cells[row]);
    if (role === "choice") text.dataset.choice = cells[row];
    const content = role === "key" ? element("button", { className: "owner" }, text) : text;
    return element("td", { className: role === "number" ? role : "text" }, content);
  }

  show(first) {
    this.first = first;
    const page = this.rows.slice(first, first + this.pageLength);
    const lines = page.map((row) => element("tr", {}, ...this.columns.map((column) => this.cell(column, row))));
    this.root.querySelector("tbody").replaceChildren(...lines);
    const [from, to, all] = [first + 1, first + page.length, this.rows.length].map((count) => count.toLocaleString("en"));
    this.root.querySelector("output").textContent =
      page.length === 0 ? "No row matches" : `Rows ${from} to ${to} of ${all}`;
    this.back.disabled = first === 0;
    this.next.disabled = first + page.length >= this.rows.length;
    this.back.hidden = this.next.hidden = this.rows.length <= this.pageLength;
  }
}

const tables = [...document.querySelectorAll(".searchable")].map((root) => new SearchTable(root));
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button.owner");
  if (button) tables.find(({ owners }) => owners)?.showOwner(button.textContent);
});
