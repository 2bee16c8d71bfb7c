// Serves one emulated Pico. Each line in is a JSON [method, ...arguments]; each line out, its result.

import { createInterface } from 'node:readline';
import { Pico } from './pico.js';

const pico = new Pico(JSON.parse(process.argv[2]));
for await (const line of createInterface({ input: process.stdin })) {
  const [method, ...parameters] = JSON.parse(line);
  process.stdout.write(`${JSON.stringify(pico[method](...parameters) ?? null)}\n`);
}
