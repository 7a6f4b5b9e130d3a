// Turns Trunk's output and the module's into dist/: the site, its service worker, and the app as one file.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";

/** A folder in which to keep shrunk WebAssembly. Without one, it is not shrunk. */
const cache = process.argv[2];

/** @type {(data: string | Buffer, encoding: "hex" | "base64") => string} */
const digest = (data, encoding) => createHash("sha256").update(data).digest(encoding);
/** @type {(path: string) => string} */
const text = (path) => fs.readFileSync(path, "utf8");
/** @type {(name: string, data: string | Buffer) => void} */
const write = (name, data) => fs.writeFileSync(join("dist", name), data);

/** @type {(path: string) => Buffer} */
function shrunk(path) {
  if (!cache) return fs.readFileSync(path);
  const result = join(cache, `${digest(fs.readFileSync(path), "hex")}.wasm`);
  if (!fs.existsSync(result)) {
    console.error(`Shrinking ${path}`);
    fs.mkdirSync(cache, { recursive: true });
    // Only the features that rustc uses: with --all-features no browser loads the result.
    const features = ["bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
    const flags = ["-Oz", "--strip-debug", ...features.map((feature) => `--enable-${feature}`)];
    execFileSync(process.execPath, ["node_modules/binaryen/bin/wasm-opt", ...flags, path, "-o", `${result}.part`]);
    fs.renameSync(`${result}.part`, result);
  }
  return fs.readFileSync(result);
}

/**
 * The page with a content security policy that allows its own inline code, `scripts`, and nothing from elsewhere.
 * @type {(page: string, scripts: string, others: string) => string}
 */
function secured(page, scripts, others) {
  /** @type {(pattern: RegExp) => string} */
  const hashes = (pattern) => [...page.matchAll(pattern)].map((match) => `'sha256-${digest(match[1], "base64")}'`).join(" ");
  const policy = [
    "default-src 'none'; base-uri 'none'; form-action 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval' ${hashes(/<script(?: type="?module"?)?>(.*?)<\/script>/gs)}`,
    `style-src ${hashes(/<style>(.*?)<\/style>/gs)}`,
    others,
  ].join("; ");
  return page.replace(/<meta charset[^>]*>/, `$&<meta http-equiv="Content-Security-Policy" content="${policy}">`);
}

fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync("dist");

const built = fs.readdirSync("target/trunk");
/** @type {(ending: string) => string} */
const trunkFile = (ending) => join("target/trunk", built.find((name) => name.endsWith(ending)) ?? ending);
const [wasm, glue] = [shrunk(trunkFile(".wasm")), text(trunkFile(".js"))];
const stem = `app-${digest(digest(wasm, "hex") + glue, "hex").slice(0, 12)}`;
write(`${stem}.wasm`, wasm);
write(`${stem}.js`, glue);

// Trunk's own loader and preload links give way to ours.
const bare = text(trunkFile(".html"))
  .replace(/<script type="?module"?>.*?<\/script>/s, "")
  .replace(/<link [^>]*rel="?(module)?preload"?[^>]*>/g, "");
/** @type {(head: string, body: string) => string} */
const page = (head, body) =>
  bare.replace("<title>", () => `${head}<title>`).replace("</main>", () => `</main>${body}`);

const links = [
  `<link rel="preload" href="${stem}.wasm" as="fetch" crossorigin><link rel="modulepreload" href="${stem}.js">`,
  `<link rel="icon" href="icon.svg"><link rel="manifest" href="manifest.webmanifest">`,
];
const start = `import init from "./${stem}.js"; init({ module_or_path: "${stem}.wasm" }).catch(chipfitShell.failed);`;
const site = page(links.join(""), `<script type="module">${start}</script>`);
write("index.html", secured(site, "'self'", "connect-src 'self'; img-src 'self'; manifest-src 'self'; worker-src 'self'"));

// "Save as a page" on the site fills page.txt with the WebAssembly that it names.
const icon = `<link rel="icon" href="data:image/svg+xml;base64,${fs.readFileSync("web/site/icon.svg", "base64")}">`;
const parts = [
  `<script type="text/plain" id="chipfit-glue">${Buffer.from(glue).toString("base64")}</script>`,
  `<script type="text/plain" id="chipfit-wasm">${stem}.wasm</script>`,
  `<script type="text/plain" id="chipfit-link"></script>`,
  `<script type="module">chipfitShell.startSingleFile();</script>`,
];
const template = secured(page(icon, parts.join("")), "blob:", "img-src data:");
write("page.txt", template);
write("chipfit.html", template.replace(`${stem}.wasm`, wasm.toString("base64")));

for (const folder of ["web/site", "target/module"]) fs.cpSync(folder, "dist", { recursive: true });
fs.copyFileSync("web/module/chipfit.js", "dist/chipfit.js");
write("chipfit-engine_bg.wasm", shrunk("target/module/chipfit-engine_bg.wasm"));

const files = ["./", `${stem}.js`, `${stem}.wasm`, "page.txt", "icon.svg", "manifest.webmanifest"];
const version = digest(site + text("web/site/icon.svg") + text("web/site/manifest.webmanifest"), "hex").slice(0, 12);
write("service-worker.js", `const BUILD = ${JSON.stringify({ version, files })};\n${text("web/worker/service-worker.js")}`);
