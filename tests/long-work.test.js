import assert from "node:assert/strict";
import { browserTest, cell, choose, clickCell, download, enter, gridCell, paste, press, sees, tab } from "./site.js";

/** y = 50 + 2·x1 + 3·x2 + … exactly but for a last digit, so every family has the same linear part. */
function largeTable(runs, factors) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const run = () => {
    const x = Array.from({ length: factors }, () => 1 + Math.floor(5 * random()));
    return [...x, (x.reduce((sum, value, at) => sum + (at + 2) * value, 50) + random() / 1000).toFixed(6)];
  };
  return [[...Array.from({ length: factors }, (_, at) => `x${at + 1}`), "y"], ...Array.from({ length: runs }, run)].join("\n");
}

async function openTable(page, text) {
  await page.locator("input[type=file]").setInputFiles({ name: "large.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await sees(page, "with results for y");
}

/** Makes the page's clock race and holds back its timers, so that work stops within `steps` steps on any computer. */
const stall = (page, steps = 1) =>
  page.evaluate((steps) => {
    const [timer, held] = [setTimeout, []];
    let now = 0;
    performance.now = () => (now += 61 / steps);
    globalThis.setTimeout = (act, delay) => (delay ? timer(act, delay) : held.push(act));
    globalThis.resume = () => {
      delete performance.now;
      globalThis.setTimeout = timer;
      held.forEach((act) => timer(act));
    };
  }, steps);
const resume = (page) => page.evaluate(() => globalThis.resume());
const done = (page) => page.locator("progress").first().waitFor({ state: "detached" });

browserTest("a long fit shows progress, can be cancelled, and leaves a way to go on", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(20_000, 8));
  await stall(page);
  await tab(page, "Model");
  await page.getByRole("progressbar", { name: "Analysing" }).waitFor();
  await press(page, "Cancel");
  await sees(page, "Analysing was cancelled.");
  assert.equal(await page.getByRole("table").count(), 0);
  await press(page, "Start again");
  await press(page, "Cancel");
  await resume(page);
  await press(page, "Fit linear models instead");
  assert.equal(Number(await cell(page, "Coefficients", "x3", "Natural")).toFixed(3), "4.000");

  await stall(page);
  await choose(page, "Model", "Quadratic");
  await page.locator("[aria-busy=true]", { hasText: "The model (Linear)" }).waitFor();
  await press(page, "Cancel");
  await page.getByText("The model (Linear)").waitFor({ state: "detached" });
  await resume(page);
  await press(page, "Undo");
  await page.locator("[aria-busy=false]", { hasText: "The model (Linear)" }).waitFor();
});

browserTest("the grid takes edits while the analysis is still behind", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(5_000, 3));
  await stall(page);
  await clickCell(page, 0, 3);
  await page.keyboard.type("7777\n8888\n");
  await press(page, "Delete run");
  await press(page, "Add column");
  assert.deepEqual(await Promise.all([0, 1].map((row) => gridCell(page, row, 3).textContent())), ["7777", "8888"]);
  await resume(page);
  await page.locator("[aria-busy=false]", { hasText: "4999 runs" }).waitFor();
});

browserTest("a dimmed form cannot undo the last change, and keeps what is being typed", async ({ page, open }) => {
  await open("example=ss618-box-behnken&tab=model");
  await sees(page, "The model (Quadratic)");
  await done(page);
  await stall(page);
  await choose(page, "Model", "Linear");
  await page.getByLabel("Transform", { exact: true }).selectOption({ label: "Natural logarithm" });
  await sees(page, "The last change is still being analysed.");
  const level = page.getByRole("textbox", { name: "Confidence (%)" });
  await level.fill("99");
  await resume(page);
  await sees(page, "The model (Linear) explains");
  await done(page);
  assert.equal(await page.getByLabel("Transform", { exact: true }).locator(":checked").textContent(), "None");
  await level.press("Enter");
  await sees(page, /99\s% from/);
});

browserTest("an out-of-date design cannot be used", async ({ page, open }) => {
  await open("tab=plan");
  await page.getByRole("button", { name: "Use this design" }).waitFor();
  await done(page);
  await stall(page);
  await enter(page, "Levels 1", "500:900");
  await page.getByRole("progressbar", { name: "Planning" }).waitFor();
  await page.getByRole("button", { name: "Use this design" }).press("Enter");
  await resume(page);
  await press(page, "Use this design");
  await sees(page.locator(".grid"), "900");
});

browserTest("a table that is still being read does not land in the next study", async ({ page, open }) => {
  await open("example=ss618-box-behnken&tab=data");
  await choose(page, "Take it as", "A table to replace this one");
  await stall(page);
  await paste(page, largeTable(30, 3));
  await page.getByRole("progressbar", { name: "Reading" }).waitFor();
  await open("example=h13-pocket-ccd&tab=data");
  await sees(page.locator(".grid"), "DoC");
  await resume(page);
  await done(page);
  await sees(page, "with results for Force");
  assert.equal(await page.getByRole("button", { name: "Undo" }).isEnabled(), false);
});

browserTest("a cancelled search gives no report that seems whole", async ({ page, open }) => {
  await open("example=aisi420-hard-turning&tab=optimise");
  await sees(page, "The best settings are");
  await tab(page, "Data");
  await stall(page, 20);
  await tab(page, "Report");
  await press(page.locator(".page"), "Cancel");
  await resume(page);
  await sees(page, "Searching was cancelled.");
  assert.equal(await page.getByRole("button", { name: "Save as HTML" }).isEnabled(), false);
  await page.getByRole("checkbox", { name: "Optimum" }).uncheck();
  await sees(page, "Analysis of variance");
  assert.match(String(await download(page, () => press(page, "Save as HTML"))), /<h2>Models<\/h2>/);
});

browserTest("the report shows the start of a long table, and saves all of it", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(450, 3));
  await tab(page, "Report");
  await sees(page, "Tables show their first 200 rows here.");
  assert.equal(await page.getByRole("table", { name: "Run table" }).locator("tbody tr").count(), 200);
  const saved = String(await download(page, () => press(page, "Save as HTML")));
  assert.equal(saved.split(". Run table</caption>")[1].split("</table>")[0].split("<tr class").length - 1, 450);
});

browserTest("a cancel on Data leaves the grid in its place, and the focus outlasts the work", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(60, 3));
  const top = async () => (await page.locator(".grid").boundingBox()).y;
  const before = await top();
  await stall(page);
  await clickCell(page, 0, 3);
  await page.keyboard.type("77\n");
  await press(page, "Cancel");
  await sees(page, "Analysing was cancelled.");
  assert.equal(await top(), before);
  await press(page, "Start again");
  await page.getByRole("button", { name: "Cancel" }).focus();
  await resume(page);
  await done(page);
  assert.equal(await page.evaluate(() => document.activeElement.id), "page");
});

browserTest("while the first front is traced, nothing says that it lacks goals", async ({ page, open }) => {
  await open("example=ss618-box-behnken&tab=calculator");
  await sees(page, "Print a setup sheet");
  await stall(page);
  await tab(page, "Optimise");
  await page.getByRole("progressbar", { name: "Tracing the front" }).waitFor();
  assert.equal(await page.getByText("A front needs two goals").count(), 0);
  await resume(page);
  await sees(page, "Pick a point");
});
