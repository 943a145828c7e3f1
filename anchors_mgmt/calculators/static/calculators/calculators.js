// Keeps a calculation's result in step with its form. The server reads and judges everything;
// without this script the buttons still work, by loading the page again.

const form = document.querySelector("form.calculator");
const live = document.getElementById("live");
const byId = (id) => document.getElementById(id);

let edits = 0;
let timer;
let rowsChanging = false;

async function post(extra) {
  const body = new URLSearchParams(new FormData(form));
  for (const [name, value] of Object.entries(extra)) body.set(name, value);
  const response = await fetch(location.href, { method: "POST", body, redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

function showErrors() {
  for (const slot of form.querySelectorAll("#inputs .errorlist")) slot.replaceChildren();
  for (const input of form.querySelectorAll("#inputs [aria-invalid]")) input.ariaInvalid = null;
  for (const cause of live.querySelectorAll("[data-about]")) {
    const path = cause.dataset.about;
    byId(`error-${path}`)?.append(...cause.cloneNode(true).childNodes);
    byId(`in-${path}`)?.setAttribute("aria-invalid", "true");
    byId(`in-${path}`)?.closest("details")?.setAttribute("open", "");
  }
}

// Until the answer to the latest edit is in, the old result is greyed out.
function follow(delay = 250) {
  if (!live) return;
  const edit = ++edits;
  byId("example-note")?.classList.add("invisible");
  live.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const html = await post({ _action: "live" }).catch(() => null);
    if (edit !== edits) return;
    if (html === null) return follow(5000);
    live.innerHTML = html;
    live.ariaBusy = "false";
    showErrors();
  }, delay);
}

// Only the list is replaced, and it is locked meanwhile, so nothing typed is lost.
async function changeRows(list, extra, focusId) {
  if (rowsChanging) return;
  rowsChanging = list.inert = true;
  const html = await post(extra).catch(() => null);
  rowsChanging = list.inert = false;
  const page = html && new DOMParser().parseFromString(html, "text/html");
  const changed = page?.getElementById(list.id);
  if (changed) {
    const notice = page.querySelector("#inputs > [role=alert]");
    list.replaceWith(changed);
    if (notice) changed.append(notice);
    const added = "_add" in extra && [...changed.querySelectorAll("tbody tr:has(th), .row-card")].at(-1);
    (added ? added.querySelector("input, select") : byId(focusId))?.focus();
  }
  follow(0);
}

form?.addEventListener("input", ({ target }) => {
  if (target.dataset.fills && target.value) byId(target.dataset.fills).value = Number(target.value);
  // A table's choice no longer holds once its value is typed over.
  const table = target.nextElementSibling;
  if (table?.dataset.fills) table.value = "";
  if (!target.closest("#keeping")) follow();
});

form?.addEventListener("submit", (event) => {
  const button = event.submitter;
  if (!["_add", "_remove"].includes(button?.name)) return;
  event.preventDefault();
  const list = button.closest("fieldset");
  changeRows(list, { [button.name]: button.value }, list.id.replace("in-", "add-"));
});

form?.addEventListener("paste", (event) => {
  const cells = event.clipboardData.getData("text");
  const input = document.activeElement;
  if (!input.closest(".grid") || !(input.type === "date" || /[\t\n]/.test(cells.trim()))) return;
  event.preventDefault();
  changeRows(input.closest("fieldset"), { _paste: input.name, _cells: cells }, input.id);
});
