// A key that is down for as long as a mouse, a finger or the keyboard holds it, and no longer.

import { send } from "../link.js";

const held = new Set();
const SLIP_PX = 10; // a finger that moves further is swiping, not pressing

export function releaseAll() {
  for (const contact of held) contact.release();
}

// Whatever ends a press while the page looks away would never be seen.
for (const type of ["blur", "pagehide"]) addEventListener(type, releaseAll);
document.addEventListener("visibilitychange", releaseAll);
// Nor would a key that comes up under the browser's own menu, or on macOS while Command is down.
addEventListener("contextmenu", (event) => event.defaultPrevented || releaseAll());
addEventListener("keydown", (event) => event.metaKey && releaseAll());

export class Contact {
  #station;
  #key;
  #keyboardCode;
  #touch; // a finger that may yet turn out to be scrolling the page

  /** A finger pushes the key once it has rested for `restMs`, or else when it is lifted. */
  constructor(button, station, key, restMs) {
    this.button = button;
    this.#station = station;
    this.#key = key;
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      button.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse" || !restMs) return this.#move(true);
      this.release();
      const timer = restMs < Infinity && setTimeout(() => this.#push(), restMs);
      this.#touch = { x: event.clientX, y: event.clientY, timer };
    });
    button.addEventListener("pointermove", ({ clientX, clientY }) => {
      if (this.#touch && Math.hypot(clientX - this.#touch.x, clientY - this.#touch.y) > SLIP_PX) this.release();
    });
    button.addEventListener("pointerup", () => this.#touch && this.#push());
    // While another of the mouse's buttons is down, letting go is reported only as a move.
    button.addEventListener("pointermove", (event) => {
      if (event.button === 0 && !(event.buttons & 1)) this.release();
    });
    for (const type of ["pointerup", "pointercancel", "lostpointercapture"]) {
      button.addEventListener(type, () => this.release());
    }
    button.addEventListener("blur", () => this.#keyboardCode && this.release());
    button.addEventListener("keydown", (event) => {
      if (event.key === " " || event.key === "Enter") this.pushBy(event);
    });
    button.addEventListener("contextmenu", (event) => event.preventDefault()); // a long touch
  }

  /** Hold it until the keyboard's key comes up again. */
  pushBy(event) {
    event.preventDefault();
    if (event.repeat) return;
    this.#keyboardCode = event.code;
    this.#move(true);
  }

  tap() {
    this.#move(true);
    this.release();
  }

  release() {
    this.#forgetTouch();
    this.#keyboardCode = undefined;
    this.#move(false);
  }

  static {
    addEventListener("keyup", ({ code }) => {
      for (const contact of held) if (contact.#keyboardCode === code) contact.release();
    });
  }

  #push() {
    this.#forgetTouch();
    this.#move(true);
  }

  #forgetTouch() {
    clearTimeout(this.#touch?.timer);
    this.#touch = undefined;
  }

  #move(down) {
    if (down === held.has(this)) return;
    if (down) held.add(this);
    else held.delete(this);
    send({ station: this.#station, key: this.#key, down });
  }
}
