// The search result's grid: arrows move, Space selects, Shift extends, and the side pane follows.
"use strict";

(() => {
  const grid = document.querySelector(".grid");
  if (!grid) return;
  const rows = [...grid.tBodies[0].rows];
  const side = document.querySelector(".side");
  const pickAll = grid.querySelector("[data-pick-all]");
  const boxOf = (row) => row.querySelector("input");
  const linkOf = (row) => row.querySelector("a");
  let current = grid.querySelector("tr.current");
  let anchor = current;
  let pendingDetail;

  // Resolves to null after sending the browser to the login page, if the session has ended.
  async function fragment(url) {
    const response = await fetch(url);
    if (response.redirected) {
      location.assign(response.url);
      return null;
    }
    return response.text();
  }

  async function showDetail(row) {
    const html = await fragment(row.dataset.detail).catch(() => null);
    if (html !== null && row === current) side.innerHTML = html;
  }

  // Each detail is an entry in the log, so rows that the arrows only pass are not fetched.
  function makeCurrent(row, delay) {
    for (const other of rows) linkOf(other).tabIndex = other === row ? 0 : -1;
    linkOf(row).focus({ preventScroll: delay === 0 });
    if (row === current) return;
    current?.classList.remove("current");
    row.classList.add("current");
    current = row;
    clearTimeout(pendingDetail);
    pendingDetail = setTimeout(showDetail, delay, row);
  }

  function showSelection() {
    const here = rows.filter((row) => boxOf(row).checked).length;
    const total = here + Number(grid.dataset.selectedElsewhere);
    const status = document.querySelector("[data-selection]");
    status.textContent = total === 0 ? "" : (total === 1 ? status.dataset.one : status.dataset.many).replace("#", total);
    document.querySelector("[data-clear-selection]").hidden = total === 0;
    pickAll.checked = here === rows.length;
    pickAll.indeterminate = here > 0 && here < rows.length;
  }

  function selectRange(from, to, checked) {
    const [first, last] = [rows.indexOf(from), rows.indexOf(to)].sort((a, b) => a - b);
    for (const row of rows.slice(first, last + 1)) boxOf(row).checked = checked;
  }

  grid.tBodies[0].addEventListener("click", (event) => {
    const row = event.target.closest("tr");
    if (event.target.closest("button") || event.target.matches("label")) return;
    if (event.target === boxOf(row)) {
      if (event.shiftKey && anchor) selectRange(anchor, row, boxOf(row).checked);
    } else {
      event.preventDefault();
      if (event.shiftKey && anchor) {
        selectRange(anchor, row, true);
        getSelection().removeAllRanges();
      } else if (event.ctrlKey || event.metaKey) {
        boxOf(row).checked = !boxOf(row).checked;
      }
      makeCurrent(row, 0);
    }
    if (!event.shiftKey || !anchor) anchor = row;
    showSelection();
  });

  grid.tBodies[0].addEventListener("keydown", (event) => {
    const row = event.target.closest("tr");
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: Infinity, Home: -Infinity }[event.key];
    if (step) {
      const next = rows[Math.min(rows.length - 1, Math.max(0, rows.indexOf(row) + step))];
      if (event.shiftKey) selectRange(row, next, true);
      else anchor = next;
      makeCurrent(next, 250);
    } else if (event.key === " " && event.target === linkOf(row)) {
      boxOf(row).checked = !boxOf(row).checked;
      anchor = row;
    } else {
      return;
    }
    event.preventDefault();
    showSelection();
  });

  const guide = side.querySelector(".guide");
  function closeDetail(event) {
    if (!guide || !current) return;
    event.preventDefault();
    clearTimeout(pendingDetail);
    side.replaceChildren(guide);
    current.classList.remove("current");
    linkOf(current).focus();
    current = null;
  }
  side.addEventListener("click", (event) => event.target.matches("[data-close-detail]") && closeDetail(event));
  for (const part of [grid, side]) part.addEventListener("keydown", (event) => event.key === "Escape" && closeDetail(event));

  pickAll.closest("label").hidden = false;
  pickAll.addEventListener("change", () => {
    selectRange(rows[0], rows.at(-1), pickAll.checked);
    showSelection();
  });

  // The grid is one stop for the Tab key; the side pane offers the row's links too.
  for (const control of grid.tBodies[0].querySelectorAll("a, input, button")) control.tabIndex = -1;
  linkOf(current ?? rows[0]).tabIndex = 0;
  if (document.activeElement === document.body) linkOf(current ?? rows[0]).focus({ preventScroll: true });
  showSelection();

  // A count that takes long is fetched after the rows are on the screen.
  const summary = document.querySelector("[data-summary]");
  if (summary) {
    summary.textContent = summary.dataset.counting;
    fragment(summary.dataset.summary).then((html) => {
      if (html === null) return;
      summary.innerHTML = html;
      document.querySelector("[data-total]").textContent = summary.querySelector("[data-total-text]")?.dataset.totalText ?? "";
    }, () => {});
  }
})();
