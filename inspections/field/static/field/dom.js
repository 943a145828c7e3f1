// Builds elements. Text is only ever set as text.

import { isFull } from "./store.js";
import { say, vocabulary } from "./words.js";

const isShown = (value) => value != null && value !== false;
export const shown = (children) => children.flat(Infinity).filter((each) => isShown(each) && each !== "");

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (isShown(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...shown(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const link = (path, label, attributes = {}) =>
  h("a", { href: `#${path}`, class: "button", ...attributes }, label);

let working = 0;
export const isWorking = () => working > 0;

/** An event handler that does `work` and draws again, at the path that `work` gives, if any. */
export function acting(work) {
  return async (event) => {
    event.preventDefault();
    // A tap before the screen is drawn anew is a slip. A choice is not: its control already shows it.
    if (working && event.type !== "change") return;
    working += 1;
    try {
      const path = await work(event);
      if (typeof path === "string") history.replaceState(null, "", `#${path}`);
      tellFailure(null);
      await redraw();
    } catch (error) {
      tellFailure(error);
    } finally {
      working -= 1;
    }
  };
}

let redraw;
export const drawWith = (draw) => (redraw = draw);

export class Refusal extends Error {}

export function tellFailure(error) {
  isRefusalShown = error instanceof Refusal;
  document.getElementById("failure").replaceChildren(...shown([error && causeOf(error)]));
}

let isRefusalShown = false;

/** A refusal is of one screen. What was not saved stays in view. */
export const forgetRefusal = () => isRefusalShown && tellFailure(null);

function causeOf(error) {
  if (error instanceof Refusal) return error.message;
  return isFull(error) ? say("phone_full") : say("not_saved", { cause: error.message });
}

export const button = (label, work, attributes = {}) =>
  h("button", { type: "button", onclick: acting(work), ...attributes }, label);

export const form = (id, work, ...children) =>
  h("form", { id, onsubmit: acting((event) => work(Object.fromEntries(new FormData(event.target)))) }, children);

export const submitter = (formId, label) => h("button", { form: formId, class: "primary" }, label);

export const field = (label, control) => h("label", { class: "field" }, h("span", {}, label), control);

export const numberInput = (name, attributes) =>
  h("input", { name, type: "number", step: "any", inputmode: "decimal", autocomplete: "off", ...attributes });

export const numberOrNull = (text) => (text ? Number(text) : null);

export const select = (name, choices, chosen, attributes = {}) =>
  h("select", { name, ...attributes },
    Object.entries(choices).map(([value, label]) => h("option", { value, selected: value === chosen }, label)));

// The shapes of the face map on the web, so that no condition rests on colour alone.
const SHAPES = {
  urgent: "M-9-9h18v18h-18zM-1.3-6v7.5h2.6v-7.5zM-1.3 3.5v2.5h2.6v-2.5z",
  action: "M0-10 10 0 0 10-10 0z",
  monitor: "M0-8 9 7.5H-9z",
  sound: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  unknown: "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
};

export const glyph = (condition, label = vocabulary.conditions[condition]) =>
  svg("svg", { class: `glyph ${condition}`, viewBox: "-11 -11 22 22", role: "img", "aria-label": label },
    svg("path", { d: SHAPES[condition] }));
