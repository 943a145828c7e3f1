// @ts-check
// Starts the app, or says why it cannot run. Written for browsers too old to read the other files.

(function () {
  var page = /** @type {HTMLElement} */ (document.getElementById("screen"));
  // Among the last that Safari 16.4 and Chrome 111 gained.
  var isRecent = "toSorted" in [] && "OffscreenCanvas" in window && CSS.supports("color", "color-mix(in srgb, red, red)");
  if (isRecent && navigator.serviceWorker) {
    var app = document.createElement("script");
    app.type = "module";
    app.src = String(page.getAttribute("data-app"));
    document.head.appendChild(app);
    return;
  }
  var languages = JSON.parse(String(/** @type {HTMLElement} */ (document.getElementById("settings")).textContent)).languages;
  var message = document.createElement("p");
  message.className = "danger";
  message.textContent = languages[navigator.language.slice(0, 2) === "ja" ? "ja" : "en"].words[isRecent ? "needs_https" : "too_old"];
  page.appendChild(message);
})();
