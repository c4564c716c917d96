// A form that the server sends back has lost its file, so a missing source is asked for before sending.
"use strict";

for (const note of document.querySelectorAll("[data-ask-for-source]")) {
  const form = note.closest("form");
  const source = form.elements.source;
  source.addEventListener("input", () => source.setCustomValidity(""));
  form.addEventListener("submit", (event) => {
    if (source.value.trim()) return;
    event.preventDefault();
    event.stopPropagation(); // Or the form would be marked as being sent.
    source.setCustomValidity(note.dataset.askForSource);
    source.reportValidity();
  });
}
