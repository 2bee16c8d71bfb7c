// The guard over DISTRESS. A click or a tap moves it, as does a swipe up or down.

import { html } from "../dom.js";
import { send } from "../link.js";

const SWIPE_PX = 12;

export function guard(name, state) {
  let startY; // of the pointer that is down, until it has swiped
  let hasSwiped = false;

  const move = (open) => send({ station: name, guard: open ? "open" : "closed" });
  const isOpen = () => state.stations.get(name).guard;

  function onpointerdown({ pointerId, clientY }) {
    element.setPointerCapture(pointerId);
    [startY, hasSwiped] = [clientY, false];
  }

  function onpointermove({ clientY }) {
    if (startY === undefined || Math.abs(clientY - startY) < SWIPE_PX) return;
    const lifts = clientY < startY;
    [startY, hasSwiped] = [undefined, true];
    if (lifts !== isOpen()) move(lifts);
  }

  // A mouse ends its swipe with a click. The keyboard's click has no `detail`.
  function onclick({ detail }) {
    if (!(hasSwiped && detail)) move(!isOpen());
  }

  const onlostpointercapture = () => (startY = undefined);
  const listeners = { onpointerdown, onpointermove, onlostpointercapture, onclick };
  const element = html("button.guard", { "aria-label": "Guard", ...listeners }, html("span", {}, "LIFT"));
  return element;
}
