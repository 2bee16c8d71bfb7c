// The unit's display, from the bytes that the firmware makes for it: a byte is eight dots high.

import { bytes, html } from "../dom.js";

const COLUMNS = 128;
const ROWS = 64;
const DOT = 6; // drawn large, so that the browser can scale it evenly
// The title's letters start in the top row of dots, so its bar is drawn on upwards by this many.
const MARGIN = 1;
const DIMMEST = 0.3;

export function display() {
  const element = html("canvas", { width: COLUMNS * DOT, height: (MARGIN + ROWS) * DOT, role: "img" });
  const context = element.getContext("2d");

  function draw(pages) {
    context.clearRect(0, 0, element.width, element.height);
    context.fillStyle = "#a5ecff";
    if (pages[0] & 1) context.fillRect(0, 0, element.width, MARGIN * DOT);
    pages.forEach((column, index) => {
      const [x, top] = [index % COLUMNS, MARGIN + 8 * Math.floor(index / COLUMNS)];
      for (let bit = 0; bit < 8; bit++) {
        if ((column >> bit) & 1) context.fillRect(x * DOT, (top + bit) * DOT, DOT, DOT);
      }
    });
  }

  function update({ pixels, lines, brightness }) {
    if (pixels) draw(bytes(pixels));
    if (lines) element.setAttribute("aria-label", lines.join("\n"));
    if (brightness) element.style.opacity = DIMMEST + ((1 - DIMMEST) * brightness) / 255;
  }

  return { element: html("div.display", {}, element), update };
}
