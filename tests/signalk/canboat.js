// Standard input holds {read: lines of CAN frames, write: a PGN}. Print what canboatjs makes of both.
const { readFileSync } = require("node:fs");
const { FromPgn, toPgn } = require("@canboat/canboatjs");

const job = JSON.parse(readFileSync(0, "utf8"));
const parser = new FromPgn({ useCamel: true });
const read = job.read.map((line) => parser.parseString(line)).filter(Boolean);
const written = toPgn(job.write).toString("hex");
console.log(JSON.stringify({ read: read.map((pgn) => pgn.fields), written }));
