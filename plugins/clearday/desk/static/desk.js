// Keys, and small conveniences for the forms. Every page works without this.
"use strict";

const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function moveRow(step) {
  const rows = all(".rows tbody tr").filter((row) => one("a", row));
  const now = rows.indexOf(document.activeElement.closest("tr"));
  const next = rows[now < 0 ? 0 : now + step];
  if (next) one("a", next).focus();
}

const follow = (name) => all("header nav a").find((link) => link.text === name).click();
const KEYS = {
  "/": () => one("#search").select(),
  j: () => moveRow(1),
  k: () => moveRow(-1),
  x: () => document.activeElement.closest("tr")?.querySelector("[name=id]")?.click(),
  n: () => one("#text")?.focus(),
  t: () => follow("Today"),
  i: () => follow("Items"),
  f: () => follow("Files"),
};

document.addEventListener("keydown", (event) => {
  const field = event.target.closest("input:not([type=checkbox]), textarea, select");
  if (field && event.key === "Escape") {
    field.blur();
  } else if (field?.dataset.enter && event.key === "Enter") {
    event.preventDefault();
    one(`[value=${field.dataset.enter}]`, field.form).click();
  } else if (!field && !(event.ctrlKey || event.metaKey || event.altKey) && KEYS[event.key]) {
    event.preventDefault();
    KEYS[event.key]();
  }
});

function countTicked() {
  const count = one("[name=all]:checked")?.value ?? all("[name=id]:checked").length;
  const label = one("[data-ticked-count]");
  if (label) label.textContent = `${Number(count).toLocaleString("en-US")} ticked`;
}

let lastTicked = null;

function tick(box, isRange) {
  const boxes = all("#ticked [name=id]");
  if (box.name === "id") {
    const ends = [boxes.indexOf(box), boxes.indexOf(isRange && lastTicked ? lastTicked : box)];
    for (const each of boxes.slice(Math.min(...ends), Math.max(...ends) + 1)) {
      each.checked = box.checked;
    }
    lastTicked = box;
  } else if (box.checked || box.name !== "all") {
    for (const each of boxes) each.checked = box.checked;
  }
  one("[data-tick-all]").checked = boxes.every((each) => each.checked);
  if (!box.checked && one("[name=all]")) one("[name=all]").checked = false;
  countTicked();
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.matches("#ticked [type=checkbox]")) {
    tick(target, event.shiftKey);
  } else if (target.matches("[data-back]") && history.length > 1) {
    event.preventDefault();
    history.back();
  } else if (target.matches("button") && target.form) {
    // Each button needs its own fields, and the browser then asks for them.
    const needed = (target.dataset.needs ?? "").split(" ");
    for (const field of one("[data-needs]", target.form) ? target.form.elements : []) {
      field.required = Boolean(field.name) && needed.includes(field.name);
    }
    const everything = target.value !== "download" && one("[name=all]:checked", target.form);
    const question = target.dataset.confirm ?? (everything && `Do this to all ${everything.value} items?`);
    if (question && target.form.checkValidity() && !confirm(question)) event.preventDefault();
  }
});

let isByKeyboard = false;
document.addEventListener("keydown", () => { isByKeyboard = true; });
document.addEventListener("pointerdown", () => { isByKeyboard = false; });

document.addEventListener("change", ({ target }) => {
  if (target.dataset.megabytes) {
    const bytes = [...target.files].reduce((sum, file) => sum + file.size, 0);
    const limit = target.dataset.megabytes;
    target.setCustomValidity(bytes > limit * 1e6 ? `That is more than ${limit} MB.` : "");
  } else if (!isByKeyboard && target.matches("[data-submit-on-change] :is(select, [type=checkbox])")) {
    // Arrow keys change a choice at each step, so the keyboard has the button.
    target.form.requestSubmit();
  }
});

document.addEventListener("submit", ({ target, submitter }) => {
  if (target.dataset.slow && submitter) submitter.textContent = target.dataset.slow;
});

document.addEventListener("formdata", ({ target, formData }) => {
  // Shorter addresses to share.
  for (const [name, value] of target.method === "get" ? [...formData] : []) {
    if (!value) formData.delete(name);
  }
});

if (one("#ticked")) sessionStorage.setItem("list", location.href);
for (const link of all("[data-last-list]")) link.href = sessionStorage.getItem("list") ?? link.href;
window.addEventListener("pageshow", countTicked);
