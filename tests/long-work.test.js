import assert from "node:assert/strict";
import { browserTest, cell, choose, clickCell, download, gridCell, press, sees, tab } from "./site.js";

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

/** Makes the page's clock race, so that every slice ends after one step however fast the computer is. */
const hurry = (page) =>
  page.evaluate(() => {
    let now = 0;
    performance.now = () => (now += 1000);
  });
const relax = (page) => page.evaluate(() => delete performance.now);

browserTest("a long fit shows progress, can be cancelled, and leaves a way to go on", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(20_000, 8));
  await hurry(page);
  await tab(page, "Model");
  await page.getByRole("progressbar", { name: "Analysing" }).waitFor();
  await press(page, "Cancel");
  await sees(page, "Cancelled.");
  assert.equal(await page.getByRole("table").count(), 0);
  await press(page, "Start again");
  await press(page, "Cancel");
  await relax(page);
  await press(page, "Fit linear models instead");
  assert.equal(Number(await cell(page, "Coefficients", "x3", "Natural")).toFixed(3), "4.000");

  await hurry(page);
  await choose(page, "Model", "Quadratic");
  await page.locator("[aria-busy=true]", { hasText: "The model (Linear)" }).waitFor();
  await press(page, "Cancel");
  await page.getByText("The model (Linear)").waitFor({ state: "detached" });
  await relax(page);
  await press(page, "Undo");
  await page.locator("[aria-busy=false]", { hasText: "The model (Linear)" }).waitFor();
});

browserTest("the grid takes edits while the analysis is still behind", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(5_000, 3));
  await hurry(page);
  await clickCell(page, 0, 3);
  await page.keyboard.type("7777\n8888\n");
  await press(page, "Delete run");
  await press(page, "Add column");
  assert.deepEqual(await Promise.all([0, 1].map((row) => gridCell(page, row, 3).textContent())), ["7777", "8888"]);
  await relax(page);
  await page.locator("[aria-busy=false]", { hasText: "4999 runs" }).waitFor();
});

browserTest("the report shows the start of a long table, and saves all of it", async ({ page, open }) => {
  await open();
  await openTable(page, largeTable(450, 3));
  await tab(page, "Report");
  await sees(page, "Tables show their first 200 rows here.");
  assert.equal(await page.getByRole("table", { name: "Run table" }).locator("tbody tr").count(), 200);
  const saved = String(await download(page, () => press(page, "Save as HTML")));
  assert.equal(saved.split("<caption>Run table</caption>")[1].split("</table>")[0].split("<tr class").length - 1, 450);
});
