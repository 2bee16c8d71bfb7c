// The stations of one role, each made of the same parts.

import { html } from "../dom.js";

const BANDS = { hf: "MF/HF", vhf: "VHF" };

export function stations(state, role, makers) {
  const element = html(`div.stations.${role}`);
  const partsOf = new Map();

  function add(name, { mmsi, band }) {
    const parts = makers.map((make) => make(name, state));
    const facts = html("small", {}, `${mmsi || "no MMSI"} · ${BANDS[band]}`);
    const title = html("h2", {}, name, facts);
    const link = state.run.own_pages?.[name];
    if (link) title.append(html("a", { href: link, target: "_blank" }, "Own page"));
    const children = parts.map((part) => part.element);
    element.append(html("section.station", { "aria-label": name, "data-name": name }, title, ...children));
    partsOf.set(name, parts);
  }

  function update(frame) {
    for (const [name, changes] of Object.entries(frame.stations)) {
      if (changes.role === role) add(name, changes);
      for (const part of partsOf.get(name) ?? []) part.update(changes);
    }
  }

  return { element, update };
}
