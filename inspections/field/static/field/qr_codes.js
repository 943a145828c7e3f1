// @ts-check
// The texts of the QR codes in a camera's view: by the browser's own detector, which Safari lacks, or else by html5-qrcode.

import { settings } from "./words.js";

/** @typedef {(video: HTMLVideoElement) => Promise<string[]>} Reader */

/** @type {(name: string) => any} */
const global = (name) => Reflect.get(globalThis, name);

export const canReadCodes = () => Boolean(global("BarcodeDetector") || settings.urls.qr_decoder);

/** @returns {Promise<Reader | null>} */
export async function codeReader() {
  const Detector = global("BarcodeDetector");
  if (!(await Detector?.getSupportedFormats())?.includes("qr_code")) return scriptReader();
  const detector = new Detector({ formats: ["qr_code"] });
  return async (video) => (await detector.detect(video)).map((/** @type {{ rawValue: string }} */ code) => code.rawValue);
}

/** @returns {Promise<Reader | null>} */
async function scriptReader() {
  if (!global("Html5Qrcode") && settings.urls.qr_decoder) {
    await new Promise((settle) => document.head.append(Object.assign(document.createElement("script"), { src: settings.urls.qr_decoder, onload: settle, onerror: settle })));
  }
  if (!global("Html5Qrcode")) return null;
  // Only its decoder is used, which leaves the element alone. Its own screens need inline styles.
  const formatsToSupport = [global("Html5QrcodeSupportedFormats").QR_CODE];
  const { qrcode } = new (global("Html5Qrcode"))("screen", { formatsToSupport, useBarCodeDetectorIfSupported: false });
  const canvas = document.createElement("canvas");
  return (video) => {
    Object.assign(canvas, { width: video.videoWidth, height: video.videoHeight });
    canvas.getContext("2d", { willReadFrequently: true })?.drawImage(video, 0, 0);
    return qrcode.decodeAsync(canvas).then((/** @type {{ text: string }} */ code) => [code.text], () => []);
  };
}
