// @ts-check
// A form that still holds what was typed after a reload.

import { form, tellFailure } from "./dom.js";
import { writing } from "./store.js";

/**
 * As `form`. Only the form that was last typed in is kept.
 * @param {Pick<import("./types.js").Scene, "session" | "today" | "typed">} scene
 * @param {string} id
 * @param {(values: Record<string, string>) => Promise<unknown>} save
 * @param {...unknown} children
 */
export function keptForm({ session, today, typed }, id, save, ...children) {
  const key = [session.member.id, today, location.hash, id].join(" ");
  /** @param {Record<string, string>} values */
  async function saveAndForget(values) {
    const path = await save(values);
    await writing((db) => db.remove("meta", "typed"));
    return path;
  }
  const element = form(id, saveAndForget, ...children);
  for (const [name, value] of Object.entries(typed?.key === key ? typed.values : {})) {
    // A jack's unit or gauges may have been changed since.
    if (element.elements[name]) element.elements[name].value = value;
  }
  element.addEventListener("input", () => {
    const values = Object.fromEntries(new FormData(element));
    writing((db) => db.put("meta", { key, values }, "typed")).catch(tellFailure);
  });
  return element;
}
