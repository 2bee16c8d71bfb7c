// How the page writes an entry's fields.

export const time = (utc) => utc.slice(0, -1).replace("T", " ");
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function frequency(khz) {
  return khz === 156525 ? "Channel 70" : `${Number.isInteger(khz) ? khz.toFixed(1) : khz} kHz`;
}

export function duration(seconds) {
  if (seconds < 100) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export function way({ range_nm, bearing_deg }) {
  if (range_nm === undefined) return "";
  return `${range_nm < 100 ? range_nm.toFixed(1) : Math.round(range_nm)} NM, ${String(bearing_deg).padStart(3, "0")}°T`;
}

/** Return the call in words, with each name that is known after its MMSI. */
export function sentence(call) {
  const names = new Map(["from", "to", "casualty"].map((party) => [call[party], call[`${party}_name`]]));
  // The marks keep a name that runs from right to left from reordering the digits beside it.
  const named = (whole, mmsi) => (names.get(mmsi) ? `${whole} (\u2068${names.get(mmsi)}\u2069)` : whole);
  const mark = { repaired: "[repaired] ", bad: "[check failed] " }[call.check] ?? "";
  return mark + call.sentence.replace(/\b(\d{9})(?:-\d)?\b/g, named);
}

export function answer(call) {
  const verb = { "distress-cancel": "Cancelled", unable: "Refused", "phone-unable": "Refused" }[call.kind];
  const doubt = call.check === "ok" ? "" : " (not read for certain)";
  return `${verb ?? "Acknowledged"}${doubt} by ${call.from_name ?? call.from ?? "an unknown station"}`;
}
