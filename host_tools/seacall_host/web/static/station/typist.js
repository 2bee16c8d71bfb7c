// Digits from the keyboard. The unit has no keys for them, so this reads the screen and presses
// Up, Down and OK as an operator would.

import { notify } from "../dom.js";

const ANSWER_MS = 2000; // for the screen to change after a key

export class Typist {
  #contacts;
  #lines = [];
  #queue = [];
  #changed;

  constructor(contacts) {
    this.#contacts = contacts;
  }

  read(lines) {
    this.#lines = lines;
    this.#changed?.(true);
  }

  /** Take a digit, "ok" or "cancel". Each waits for those before it. */
  async type(key) {
    if (this.#queue.push(key) > 1) return;
    while (this.#queue.length) {
      const [next] = this.#queue;
      const isDone = await (this.#contacts.has(next) ? this.#press(next) : this.#enter(next));
      this.#queue = isDone ? this.#queue.slice(1) : [];
    }
  }

  /** Return the character over the cursor, if the screen is an entry. */
  #underCursor() {
    const [, , text, cursor] = this.#lines;
    return cursor?.trim() === "^" ? text[cursor.indexOf("^")] : undefined;
  }

  async #enter(digit) {
    const first = this.#underCursor();
    if (first === undefined) return notify("Digits can be typed where the screen shows ^ under a number.");
    const arrow = (digit - (+first || 0) + 10) % 10 > 5 ? "down" : "up";
    while (this.#underCursor() !== digit) {
      if (!(await this.#press(arrow)) || this.#underCursor() === undefined) return false;
      if (this.#underCursor() === first) return notify(`That place does not take ${digit}.`);
    }
    // OK on the last place would act on the whole entry, which is left to the operator.
    return this.#lines.includes("OK: DONE") || this.#press("ok");
  }

  /** Resolve to whether the screen has changed. */
  #press(key) {
    return new Promise((resolve) => {
      this.#changed = resolve;
      setTimeout(resolve, ANSWER_MS, false);
      this.#contacts.get(key).tap();
    });
  }
}
