// @ts-check
// Reads a QR label with the browser's own detector. Safari has none.

import { Refusal, button, h } from "./dom.js";
import { say } from "./words.js";

const LOOK_EVERY_MS = 200;
const LABEL = /^(https?:\/\/[^/]+)\/field\/#(\/anchors\/\d+)$/;

/** @type {any} */
const Detector = Reflect.get(globalThis, "BarcodeDetector");

/** Gives the path of the label's anchor, or null if the inspector gives up. */
async function scan() {
  if (!(await Detector.getSupportedFormats()).includes("qr_code")) throw new Refusal(say("cannot_scan"));
  const camera = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } }).catch(() => {
    throw new Refusal(say("no_camera"));
  });
  const video = Object.assign(document.createElement("video"), { srcObject: camera, autoplay: true, muted: true, playsInline: true });
  const [dialog, hint] = [document.createElement("dialog"), h("p", { role: "status" }, say("aim_at_label"))];
  dialog.className = "scanner";
  dialog.append(video, hint, h("button", { class: "full", onclick: () => dialog.close() }, say("back")));
  document.body.append(dialog);
  try {
    dialog.showModal();
    return await watch(video, dialog, hint);
  } finally {
    camera.getTracks().forEach((track) => track.stop());
    dialog.remove();
  }
}

/** @param {HTMLVideoElement} video @param {HTMLDialogElement} dialog @param {Element} hint */
async function watch(video, dialog, hint) {
  const detector = new Detector({ formats: ["qr_code"] });
  while (dialog.open) {
    /** @type {{ rawValue: string }[]} */
    const codes = video.readyState >= video.HAVE_CURRENT_DATA ? await detector.detect(video) : [];
    const labels = codes.map(({ rawValue }) => LABEL.exec(rawValue)).filter((each) => each !== null);
    if (labels.length === 1) {
      const [, address, path] = labels[0];
      // Another server's numbers would mean other anchors.
      return address === location.origin || confirm(say("confirm_other_address", { address })) ? path : null;
    }
    if (codes.length) hint.textContent = say(labels.length ? "one_label" : "not_a_label");
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
  }
  return null;
}

export const scanButton = (attributes = {}) => Boolean(Detector) && button(say("scan"), scan, { id: "scan", ...attributes });
