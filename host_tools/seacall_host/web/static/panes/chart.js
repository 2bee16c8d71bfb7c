// A chart grid on which ships are dragged, or moved with the arrow keys.

import { card, html, svg } from "../dom.js";
import { send } from "../link.js";

const WIDTH = 320;
const HEIGHT = 290;
export const GRID_MINUTES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 3600];
const LEAST_GRID = 70; // between lines, in the picture's units
const SCALES = [2, 60_000]; // the least and the most units to a degree of latitude
const NUDGES = { ArrowLeft: [-8, 0], ArrowRight: [8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };
const SHAPES = { ship: "M0-11C6-5 6 2 5 9H-5C-6 2-6-5 0-11Z", coast: "M0-10 8 8H-8Z" };

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
export const wrap = (degrees) => degrees - 360 * Math.round(degrees / 360);

export function label(degrees, hemispheres) {
  const tenths = Math.round(Math.abs(degrees) * 600);
  const minutes = String((tenths % 600) / 10).padStart(2, "0");
  return `${Math.floor(tenths / 600)}°${minutes}′${hemispheres[+(degrees < 0)]}`;
}

/** A plane chart around one place. */
class View {
  constructor(positions) {
    const middle = (values) => (Math.min(...values) + Math.max(...values)) / 2;
    const first = positions[0][1];
    this.lat = middle(positions.map(([lat]) => lat));
    this.lon = first + middle(positions.map(([, lon]) => wrap(lon - first)));
    this.squeeze = Math.max(0.1, Math.cos((this.lat * Math.PI) / 180));
    this.scale = 1;
    const reach = positions.flatMap((position) => this.point(position)).map(Math.abs);
    this.zoom((0.33 * HEIGHT) / Math.max(0.02, ...reach));
  }

  zoom(factor) {
    this.scale = clamp(this.scale * factor, ...SCALES);
  }

  point([lat, lon]) {
    return [wrap(lon - this.lon) * this.squeeze * this.scale, (this.lat - lat) * this.scale];
  }

  position([x, y]) {
    const lat = clamp(this.lat - y / this.scale, -90, 90);
    return [lat, wrap(this.lon + x / this.scale / this.squeeze)].map((angle) => +angle.toFixed(5));
  }

  *grid() {
    for (const [lat, y] of lines(this.lat, this.scale, HEIGHT)) {
      if (Math.abs(lat) > 90) continue;
      yield svg("path", { d: `M${-WIDTH} ${-y}H${WIDTH}` });
      yield svg("text", { x: 4 - WIDTH / 2, y: -y - 3 }, label(lat, "NS"));
    }
    for (const [lon, x] of lines(this.lon, this.scale * this.squeeze, WIDTH)) {
      yield svg("path", { d: `M${x} ${-HEIGHT}V${HEIGHT}` });
      yield svg("text", { x: x + 3, y: HEIGHT / 2 - 4 }, label(wrap(lon), "EW"));
    }
  }
}

/** Yield the angle of each line in sight, and its distance from the middle. */
function* lines(middle, scale, length) {
  const minutes = GRID_MINUTES.find((each) => (each / 60) * scale >= LEAST_GRID);
  const step = (minutes ?? GRID_MINUTES.at(-1)) / 60;
  const half = length / 2 / scale;
  for (let n = Math.ceil((middle - half) / step); n * step < middle + half; n++) {
    yield [n * step, (n * step - middle) * scale];
  }
}

export function chart(state) {
  const grid = svg("g", { class: "grid" });
  const picture = svg("svg", { viewBox: `${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}` }, grid);
  const marks = new Map();
  let view;
  let dragged;

  const positionOf = (name) => state.stations.get(name).position;
  const place = (mark, [x, y]) => mark.setAttribute("transform", `translate(${x} ${y})`);

  function draw() {
    grid.replaceChildren(...view.grid());
    for (const [name, mark] of marks) place(mark, view.point(positionOf(name)));
  }

  function fit() {
    if (!marks.size) return;
    view = new View([...marks.keys()].map(positionOf));
    draw();
  }

  function zoom(factor) {
    view?.zoom(factor);
    if (view) draw();
  }

  function pointOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM().inverse());
    return [clamp(x, -WIDTH / 2, WIDTH / 2), clamp(y, -HEIGHT / 2, HEIGHT / 2)];
  }

  function makeMovable(mark, name) {
    const moveTo = (point) => send({ station: name, move: view.position(point) });
    let hasMoved;
    mark.setAttribute("tabindex", 0);
    mark.onpointerdown = (event) => {
      mark.setPointerCapture(event.pointerId);
      [dragged, hasMoved] = [mark, false];
    };
    mark.onpointermove = (event) => {
      if (dragged !== mark) return;
      hasMoved = true;
      place(mark, pointOf(event));
    };
    mark.onpointerup = (event) => dragged === mark && hasMoved && moveTo(pointOf(event));
    mark.onlostpointercapture = () => {
      dragged = undefined;
      place(mark, view.point(positionOf(name)));
    };
    mark.onkeydown = (event) => {
      const nudge = NUDGES[event.key];
      if (!nudge) return;
      event.preventDefault();
      moveTo(view.point(positionOf(name)).map((value, axis) => value + nudge[axis]));
    };
  }

  function add(name, role) {
    const parts = [svg("circle", { r: 19 }), svg("path", { d: SHAPES[role] })];
    const mark = svg("g", { class: `mark ${role}` }, ...parts, svg("text", { y: 23 }, name));
    if (role === "ship") makeMovable(mark, name);
    marks.set(name, mark);
    picture.append(mark);
  }

  function update(frame) {
    const count = marks.size;
    const changed = Object.entries(frame.stations);
    for (const [name, { role, position }] of changed) if (role && position) add(name, role);
    if (marks.size > count) fit();
    for (const [name, { position, ptt }] of changed) {
      const mark = marks.get(name);
      if (position && mark !== dragged) place(mark, view.point(position));
      if (ptt !== undefined) mark?.classList.toggle("sending", ptt);
    }
  }

  const tools = html(
    "div.row",
    {},
    html("small", {}, "Drag a ship to move her."),
    html("button", { "aria-label": "Zoom out", onclick: () => zoom(1 / 3) }, "−"),
    html("button", { "aria-label": "Zoom in", onclick: () => zoom(3) }, "+"),
    html("button", { onclick: fit }, "Fit"),
  );
  return { element: card("chart", "Chart", picture, tools), update };
}
