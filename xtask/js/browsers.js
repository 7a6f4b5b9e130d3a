// Finds the browsers that the tests and the benchmark drive. Run by itself, it fails if one is missing.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @param {string} variable The environment variable that may name the program.
 * @param {string[]} names Its usual names on the PATH.
 * @returns {string}
 */
function find(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = process.env[variable] ?? names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on the PATH. Install it, or set ${variable} to its program.`);
  return found;
}

/** @returns {{executablePath: string, args: string[]}} */
export function chromiumOptions() {
  return {
    executablePath: find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  };
}

/** @returns {string} */
export const firefoxPath = () => find("FIREFOX", ["firefox-esr", "firefox"]);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  chromiumOptions();
  firefoxPath();
}
