// @ts-check
// A glove's second tap must not act on what the first has brought under the finger.

const PAUSE_MS = 700;
const TAP_COUNTS_MS = 3000;

/** @type {MouseEvent | null} */
let lastTap = null;
let tappedAt = 0;
/** @type {number | undefined} */
let pause;

addEventListener("click", (event) => ([lastTap, tappedAt] = [event.detail ? event : null, performance.now()]), { capture: true });

/** @param {MouseEvent} tap */
function cover({ clientX, clientY }) {
  const shield = document.body.appendChild(document.createElement("div"));
  shield.className = "shield";
  Object.assign(shield.style, { left: `${clientX}px`, top: `${clientY}px` });
  setTimeout(() => shield.remove(), PAUSE_MS);
}

/** The main button passes an anchor or submits, so it pauses wherever it is tapped. */
function restMainButton() {
  const onward = document.querySelector("#onward:not([data-off])");
  if (onward instanceof HTMLButtonElement) onward.disabled = pause !== undefined;
}

/**
 * Call it after each drawing.
 * @param {{ hasMoved: boolean, isForced: boolean }} drawing
 */
export function guardAgainstSecondTap({ hasMoved, isForced }) {
  if (hasMoved) {
    clearTimeout(pause);
    pause = setTimeout(() => {
      pause = undefined;
      restMainButton();
    }, PAUSE_MS);
  }
  restMainButton();
  if (!isForced || !lastTap) return;
  const [tap, target] = [lastTap, /** @type {Element} */ (lastTap.target)];
  lastTap = null;
  // A row that is removed brings up the next one, and Undo the step before.
  const hasChanged = hasMoved ? !target.closest("[data-repeats]") : target.closest(".rows > li, #undo");
  if (hasChanged && performance.now() - tappedAt < TAP_COUNTS_MS) cover(tap);
}
