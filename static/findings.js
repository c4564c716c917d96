// A finding's page has many forms. Sending one takes along what was typed into the others, and the
// server shows it again.
"use strict";

const path = document.querySelector("[data-finding]").dataset.finding;
// Reloading a page that answered a form must not send the form again.
history.replaceState(null, "", path);

const isOurs = (form) => form?.getAttribute("action")?.startsWith(path + "/");

document.addEventListener("formdata", ({ target, formData }) => {
  if (!isOurs(target)) return;
  for (const field of document.querySelectorAll("main textarea, main input:not([type=hidden])")) {
    const isChoice = field.type === "radio" || field.type === "checkbox";
    if (field.form !== target && isOurs(field.form) && (isChoice ? field.checked : field.value !== "")) {
      formData.append(field.name, field.value);
    }
  }
}, true);
