// @ts-check
// Reads a QR label with the camera.

import { Refusal, button, h } from "./dom.js";
import { canReadCodes, codeReader } from "./qr_codes.js";
import { say } from "./words.js";

const LOOK_EVERY_MS = 200;
const LABEL = /^(https?:\/\/[^/]+)\/field\/#(\/anchors\/\d+)$/;

/** Gives the path of the label's anchor, or null if the inspector gives up. */
async function scan() {
  const read = await codeReader();
  if (!read) throw new Refusal(say("cannot_scan"));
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
    return await watch(() => (video.readyState >= video.HAVE_CURRENT_DATA ? read(video) : []), dialog, hint);
  } finally {
    camera.getTracks().forEach((track) => track.stop());
    dialog.remove();
  }
}

/** @param {() => Promise<string[]> | string[]} look @param {HTMLDialogElement} dialog @param {Element} hint */
async function watch(look, dialog, hint) {
  while (dialog.open) {
    const codes = await look();
    const labels = codes.map((code) => LABEL.exec(code)).filter((each) => each !== null);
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

export const scanButton = (attributes = {}) => canReadCodes() && button(say("scan"), scan, { id: "scan", ...attributes });
