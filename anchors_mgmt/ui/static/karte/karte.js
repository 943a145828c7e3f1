// The few things that htmx and plain forms do not do themselves.

const trouble = document.getElementById("trouble");

function tell(kind) {
  trouble.textContent = trouble.dataset[kind];
  trouble.hidden = false;
}

// A failed request leaves the form as it is, so that it can be sent again.
document.addEventListener("htmx:sendError", () => tell("offline"));
document.addEventListener("htmx:responseError", (event) => {
  tell(event.detail.xhr.status === 401 ? "signedOut" : "refused");
});
document.addEventListener("htmx:afterSwap", () => (trouble.hidden = true));

// Signing in again in another tab changes the token that this page was given.
document.addEventListener("htmx:configRequest", (event) => {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (token && event.detail.verb === "post") event.detail.parameters.csrfmiddlewaretoken = token;
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submits-itself] select")) event.target.form.requestSubmit();
});

// A table that scrolls sideways must be within the keyboard's reach, even with no link in it.
function makeScrollingReachable() {
  for (const box of document.querySelectorAll(".table-responsive, .scrolls")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

new ResizeObserver(makeScrollingReachable).observe(document.body);
