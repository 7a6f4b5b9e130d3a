import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** @returns {number} The bytes, gzipped, of everything that a visit fetches, the files kept for offline use included. */
export function downloadSize() {
  const files = readdirSync("dist").filter((name) => /^(app-|index|icon|manifest|service-worker|page\.txt)/.test(name));
  return files.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`), { level: 9 }).length, 0);
}
