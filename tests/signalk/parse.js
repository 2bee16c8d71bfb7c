// For each sentence on standard input, print Signal K's delta as a line of JSON, or null.
const { readFileSync } = require("node:fs");
const Parser = require("@signalk/nmea0183-signalk");

const parser = new Parser({ validateChecksum: true });
for (const sentence of readFileSync(0, "ascii").split("\n").filter(Boolean)) {
  console.log(JSON.stringify(parser.parse(sentence) ?? null));
}
