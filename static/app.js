// Conveniences for every page. Each page also works without them.
"use strict";

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}
if (document.querySelector("[data-print-now]")) {
  window.addEventListener("load", () => window.print());
}

// A second click must not send a form twice. A download or a new tab leaves the page in place, so
// those buttons say so with data-stays.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.submitter?.hasAttribute("data-stays") || form.hasAttribute("data-stays")) return;
  if (form.classList.contains("busy")) {
    event.preventDefault();
    return;
  }
  form.classList.add("busy");
  for (const note of form.querySelectorAll("[data-while-sending]")) note.hidden = false;
});
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form.busy")) form.classList.remove("busy");
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
});
document.addEventListener("keydown", (event) => {
  const menu = document.querySelector(".menu[open]");
  if (event.key === "Escape" && menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// Typing replaces the "*" that stands for everyone.
document.addEventListener("focusin", (event) => {
  if (event.target.value === "*") event.target.select();
});

document.querySelector('[aria-invalid="true"]')?.focus();

// The server ends an idle session by itself; this also takes the data off an unattended screen.
// Typing or reading counts as use, and is passed on now and then so that a long text is not lost.
const idleLimit = Number(document.body.dataset.idleSeconds) * 1000;
if (idleLimit) {
  const note = (time) => localStorage.setItem("lastRequest", time);
  const sinceRequest = () => Date.now() - Number(localStorage.getItem("lastRequest"));
  note(Date.now());
  for (const type of ["keydown", "pointerdown", "wheel"]) {
    document.addEventListener(type, () => {
      if (sinceRequest() < 60_000) return;
      note(Date.now());
      fetch("/session", { method: "POST" }).catch(() => {});
    }, { passive: true });
  }
  setInterval(() => {
    if (sinceRequest() > idleLimit) location.replace("/login?ended=idle");
  }, 5000);
}
