// Small upright copies for the screen. The file itself goes to the server untouched.

const LONGEST_SIDE = 640;

/** A data URL, or null for a picture that this browser cannot decode, such as HEIC. */
export async function shrink(blob) {
  const image = await createImageBitmap(blob).catch(() => null);
  if (!image) return null;
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  return canvas.toDataURL("image/jpeg", 0.7);
}
