// Telephone calls (M.1082): placed from either end, and followed on a sequence diagram.

import { card, form, html, options, svg } from "../dom.js";
import { ask } from "../link.js";

const LANES_X = [90, 370, 560];
const WIDTH = 620;
const ROW = 28;

function lane(title, x, height) {
  const line = svg("path", { d: `M${x} 20V${height}` });
  return svg("g", { class: "lane" }, line, svg("text", { x, y: 12 }, title));
}

function row({ t, from, to, text, unheard }, index, startS) {
  const [start, end, y] = [LANES_X[from], LANES_X[to], 48 + ROW * index];
  const utc = new Date(1000 * (startS + t)).toISOString().slice(11, 19);
  const time = svg("text", { class: "time", x: 30, y }, utc);
  if (from === to) return svg("g", { class: "note" }, time, svg("text", { x: start, y }, text));
  const back = 7 * Math.sign(start - end);
  const arrow = svg("path", { d: `M${start} ${y}H${end}m${back} -4L${end} ${y}l${back} 4` });
  const label = svg("text", { x: (start + end) / 2, y: y - 6 }, text);
  return svg("g", { class: unheard ? "arrow unheard" : "arrow" }, time, arrow, label);
}

export function telephone(state) {
  const ship = html("select", { "aria-label": "Ship", onchange: draw });
  const coast = html("select", { "aria-label": "Coast station" });
  const number = html("input", { "aria-label": "Number", value: "+44 1632 960001", maxlength: 40 });
  const diagram = html("div.sequence");

  const mmsiOf = (name) => state.run.parties.find(([each]) => each === name)[1];
  const button = (label, onclick) => html("button", { type: "button", onclick }, label);
  const ring = (from, to) => type(from.value, `phone ${mmsiOf(to.value)} ${number.value}`);
  const aboard = [
    html("button", {}, "Call from the ship"),
    button("Answer", () => type(ship.value, "phone answer")),
    button("Hang up", () => type(ship.value, "phone end")),
  ];
  const ashore = [
    button("Call from the shore", () => ring(coast, ship)),
    button("Hang up ashore", () => type(coast.value, `hangup ${mmsiOf(ship.value)}`)),
  ];
  const fields = form(() => ring(ship, coast), ship, coast, number, ...aboard, ...ashore);
  const reply = html("small", { role: "status" });
  const element = card("telephone", "Telephone", fields, reply, diagram);

  let typedAt; // the station whose answer is shown
  let hasAsked = false;

  async function type(station, line) {
    typedAt = station;
    reply.textContent = await ask({ station, console: line });
    hasAsked = !reply.textContent;
  }

  function draw() {
    const rows = state.run.sequences[ship.value] ?? [];
    const height = 36 + ROW * rows.length;
    const titles = [ship.value, "Coast station", "Subscriber"];
    const picture = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": "Sequence diagram" },
      ...titles.map((title, index) => lane(title, LANES_X[index], height)),
      ...rows.map((each, index) => row(each, index, state.run.start_s)),
    );
    diagram.replaceChildren(...(rows.length ? [picture] : []));
  }

  function offer(select, isWanted) {
    const [chosen, wanted] = [select.value, state.run.parties.filter(isWanted)];
    select.replaceChildren(...options(Object.fromEntries(wanted.map(([name]) => [name, name]))));
    if (wanted.some(([name]) => name === chosen)) select.value = chosen;
  }

  function update({ run }) {
    if (run.parties) {
      const isOurs = (name) => state.stations.has(name);
      const ownCoast = state.run.parties.some(([name, , isCoast]) => isCoast && isOurs(name));
      const ownShip = state.run.parties.some(([name, , isCoast]) => !isCoast && isOurs(name));
      offer(ship, ([name, mmsi, isCoast]) => mmsi && !isCoast && (isOurs(name) || !ownShip));
      offer(coast, ([, , isCoast]) => isCoast);
      for (const each of aboard) each.hidden = !ownShip;
      for (const each of ashore) each.hidden = !ownCoast;
      element.hidden = !ship.value || !coast.value;
    }
    if (run.parties || run.sequences) draw();
    const refusal = state.stations.get(typedAt)?.telephone_refusal ?? "";
    if (hasAsked && reply.textContent !== refusal) reply.textContent = refusal;
  }

  return { element, update };
}
