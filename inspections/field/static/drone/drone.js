// Sends the photos one by one: a flight's worth is more than one request may hold.

const form = document.getElementById("drone");
const chooser = form.elements.photos;
const [results, tally] = ["results", "tally"].map((id) => document.getElementById(id));

async function lineFor(file, body) {
  body.set("photos", file);
  const response = await fetch(location.pathname, { method: "POST", body }).catch(() => null);
  const text = await response?.text().catch(() => "");
  const page = new DOMParser().parseFromString(text ?? "", "text/html");
  const failed = document.createElement("li");
  failed.className = "overdue";
  failed.textContent = `${file.name}: ${page.querySelector(".errorlist")?.textContent ?? form.dataset.failed}`;
  return page.querySelector("#results li") ?? failed;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [files, body, button] = [[...chooser.files], new FormData(form), form.querySelector("button")];
  const counts = { stored: 0, failed: 0 };
  button.disabled = true;
  results.replaceChildren();
  for (const file of files) {
    const line = await lineFor(file, body);
    const stored = "stored" in line.dataset;
    counts[stored ? "stored" : "failed"] += 1;
    results[stored ? "append" : "prepend"](line);
    tally.textContent = `${form.dataset.stored} ${counts.stored} / ${files.length} · ${form.dataset.notStored} ${counts.failed}`;
  }
  button.disabled = false;
});

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  chooser.files = event.dataTransfer.files;
});
