// The last position of each ship that the search finds. The projection is azimuthal equidistant,
// so each range and bearing from the middle is true, at any distance.

import { card, html, svg } from "../dom.js";
import { GRID_MINUTES, label, wrap } from "../panes/chart.js";
import * as words from "./words.js";

const HALF = 170; // of the picture's side
const RADIUS = 150; // of the outer ring
const REACHES_NM = [1.5, 3, 6, 15, 30, 60, 90, 150, 210, 300, 600, 900, 1500, 3000, 6000, 10_800];
const RADIAN = Math.PI / 180;
const NM_TO_A_RADIAN = 10_800 / Math.PI;
const LINE_POINTS = 120;
const OLD_MS = 86_400_000;
const LABEL = { height: 12, letter: 7, letters: 16 };
const BEARINGS = Array.from({ length: 12 }, (_, n) => 30 * n);

const placeOfBearing = (degrees) => [Math.sin(degrees * RADIAN), -Math.cos(degrees * RADIAN)].map((part) => part * (RADIUS + 10));

/** Return the nautical miles east and south of the middle. */
function project([lat0, lon0], [lat, lon]) {
  const [a, b, east] = [lat0, lat, lon - lon0].map((degrees) => degrees * RADIAN);
  const x = Math.cos(b) * Math.sin(east);
  const y = Math.cos(a) * Math.sin(b) - Math.sin(a) * Math.cos(b) * Math.cos(east);
  const z = Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(east);
  const [miles, bearing] = [Math.atan2(Math.hypot(x, y), z) * NM_TO_A_RADIAN, Math.atan2(x, y)];
  return [miles * Math.sin(bearing), -miles * Math.cos(bearing)];
}

function* multiples(from, to, span) {
  const step = (GRID_MINUTES.find((minutes) => minutes / 60 >= span / 6) ?? 3600) / 60;
  for (let n = Math.ceil(from / step); n * step < to; n++) yield n * step;
}

/** Yield the parallels, named where they enter from the west, and the meridians, from the south. */
function* graticule([lat, lon], reach, point) {
  const high = (1.7 * reach) / 60; // to beyond the corners
  const wide = Math.abs(lat) + high >= 90 ? 180 : Math.min(180, high / Math.cos((Math.abs(lat) + high) * RADIAN));
  const [south, north] = [Math.max(-90, lat - high), Math.min(90, lat + high)];
  const along = (from, to, place) => Array.from({ length: LINE_POINTS + 1 }, (_, n) => point(place(from + ((to - from) * n) / LINE_POINTS)));
  const lines = [
    ...[...multiples(Math.max(south, -89.99), north, north - south)].map((y) => [label(y, "NS"), along(lon - wide, lon + wide, (x) => [y, x])]),
    ...[...multiples(lon - wide, lon + wide, 2 * wide)].map((x) => [label(wrap(x), "EW"), along(south, north, (y) => [y, x])]),
  ];
  const named = BEARINGS.map(placeOfBearing).map(([x, y]) => [x - 22, y + 5]);
  for (const [name, points] of lines) {
    // A line jumps where it passes the far side of the earth.
    const jumps = (at) => !at || Math.hypot(points[at][0] - points[at - 1][0], points[at][1] - points[at - 1][1]) > HALF / 2;
    yield svg("path", { d: points.map(([x, y], at) => `${jumps(at) ? "M" : "L"}${x.toFixed(1)} ${y.toFixed(1)}`).join("") });
    const [x, y] = points.find(([x, y]) => x > 2 - HALF && x < HALF - 45 && y > 12 - HALF && y < HALF - 2) ?? [];
    if (x === undefined || named.some(([x2, y2]) => Math.abs(x - x2) < 45 && Math.abs(y - y2) < 11)) continue;
    named.push([x, y]);
    yield svg("text", { x: x + 1, y: y - 2 }, name);
  }
}

function* rings(reach) {
  for (const third of [1, 2, 3]) {
    const radius = (RADIUS * third) / 3;
    yield svg("circle", { r: radius });
    yield svg("text", { x: 0, y: radius - 3 }, `${(reach * third) / 3} NM`);
  }
  for (const bearing of BEARINGS) {
    yield svg("path", { d: `M0 ${-RADIUS}v6`, transform: `rotate(${bearing})` });
    const [x, y] = placeOfBearing(bearing);
    yield svg("text", { x, y: y + 3 }, String(bearing).padStart(3, "0"));
  }
  yield svg("path", { class: "here", d: "M-6 0H6M0-6V6" });
}

export function chart(find) {
  const picture = svg("svg", { viewBox: `${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`, role: "group", "aria-label": "Positions" });
  const caption = html("small");
  let here = null;
  let marks = [];
  let search;
  let chosen; // the place in REACHES_NM, unless the chart is to fit the marks
  let used = 0;

  function mark(call, [x, y], taken) {
    const name = call.ship_name ?? call.ship ?? "unknown";
    const title = [name, words.way(call), `${words.time(call.heard)} UTC`].filter(Boolean).join(" · ");
    const age = Date.now() - Date.parse(call.heard) > OLD_MS ? "old" : "new";
    const choose = () => call.ship && find(call.ship);
    const element = svg(
      "g",
      { class: `ship ${age} ${call.is_distress ? "distress" : ""}`, transform: `translate(${x} ${y})`, role: "button", tabindex: 0, "aria-label": title, onclick: choose, onkeydown: ({ key }) => key === "Enter" && choose() },
      svg("title", {}, title),
      svg("path", { d: call.is_distress ? "M0-7 7 0 0 7-7 0Z" : "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0" }),
    );
    const text = name.slice(0, LABEL.letters);
    const width = text.length * LABEL.letter;
    const obstacles = [...taken.labels, ...taken.marks.filter(([, , , isDistress]) => isDistress || !call.is_distress)];
    const isFree = (left) => left > -HALF && left + width < HALF && !obstacles.some(([x2, y2, width2]) => Math.abs(y - y2) < LABEL.height && left < x2 + width2 && x2 < left + width);
    const left = [x + 9, x - 9 - width].find(isFree);
    if (left !== undefined) {
      taken.labels.push([left, y, width]);
      element.append(svg("text", left > x ? { x: 9, y: 3.5 } : { x: -9, y: 3.5, "text-anchor": "end" }, text));
    }
    return element;
  }

  function draw() {
    const middle = here ?? (marks.length ? [marks[0].lat, marks[0].lon] : null);
    picture.toggleAttribute("hidden", !middle);
    if (!middle) return caption.replaceChildren("No call has given a position.");
    const farthest = Math.max(25, ...marks.map(({ lat, lon }) => Math.hypot(...project(middle, [lat, lon]))));
    used = chosen ?? REACHES_NM.findIndex((miles) => miles >= Math.min(farthest, 10_800));
    const reach = REACHES_NM[used];
    const point = (position) => project(middle, position).map((miles) => (miles * RADIUS) / reach);
    const inSight = marks.map((call) => [call, point([call.lat, call.lon])]).filter(([, place]) => place.every((part) => Math.abs(part) < HALF));
    // Ships in distress get their names first, and are drawn on top.
    inSight.sort(([one], [other]) => other.is_distress - one.is_distress);
    const taken = { labels: [], marks: inSight.map(([call, [x, y]]) => [x - 6, y, 12, call.is_distress]) };
    picture.replaceChildren(
      svg("g", { class: "grid" }, ...graticule(middle, reach, point)),
      svg("g", { class: "rings" }, ...(here ? rings(reach) : [])),
      ...inSight.map(([call, place]) => mark(call, place, taken)).reverse(),
    );
    const beyond = marks.length > inSight.length ? `, ${marks.length - inSight.length} off the chart` : "";
    const centre = here ? `From ${label(here[0], "NS")} ${label(here[1], "EW")}.` : "Give --position for ranges.";
    caption.textContent = `${words.count(marks.length, "ship")}${beyond}. ${centre}`;
  }

  function zoom(place) {
    chosen = place === undefined ? place : Math.min(REACHES_NM.length - 1, Math.max(0, place));
    draw();
  }

  function showMarks(latest, latestSearch) {
    if (latestSearch !== search) chosen = undefined;
    [marks, search] = [latest, latestSearch];
    draw();
  }

  function update({ position }) {
    if (String(position) === String(here)) return;
    here = position;
    draw();
  }

  const tools = html(
    "div.row",
    {},
    caption,
    html("button", { "aria-label": "Zoom out", onclick: () => zoom(used + 1) }, "−"),
    html("button", { "aria-label": "Zoom in", onclick: () => zoom(used - 1) }, "+"),
    html("button", { onclick: () => zoom() }, "Fit"),
  );
  return { element: card("chart", "Chart", picture, tools), update, showMarks };
}
