import assert from "node:assert/strict";
import { TABS, accessible, browserTest, choose, enter, fromMenu, paste, press, sees, settle, tab, table, unfold } from "./site.js";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** Fc = 2000·f·ap and Ra = 40·f², exactly. */
const TURNING = ["vc (m/min),f (mm/rev),ap (mm),Fc (N),Ra (µm)"]
  .concat([100, 150, 200].flatMap((vc) => [0.1, 0.2, 0.3].flatMap((f) => [1, 2, 3].map((ap) => [vc, f, ap, (2000 * f * ap).toFixed(0), (40 * f * f).toFixed(1)]))))
  .join("\n");

browserTest("a machinist's question is answered offline on a phone, and the machine serves another study", async ({ page, open, context }) => {
  await open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await page.reload();
  await paste(page, TURNING);
  await tab(page, "Calculator");
  await enter(page, "Diameter (mm)", "2 in");
  await enter(page, "Finish", "1.5");
  // 200 m/min on 50.8 mm is 1253.2 rpm, and Ra reaches 1.5 µm at 0.1936 mm/rev.
  await sees(page, "1253 rpm, 0.193 mm/rev, 242 mm/min");
  await sees(page, "For the greatest Removal rate. The limit Ra ≤ 1.5 µm binds. vc and ap are at the ends of their tested ranges.");
  await enter(page, "Greatest spindle power", "3 in");
  await sees(page, "in cannot be turned into W");
  await enter(page, "Greatest spindle power", "2.5 kW");
  await unfold(page, "Machine limits and steps");
  await enter(page, "Speed steps", "450, 710, 1400");
  await enter(page, "Feed steps", "0.1 0.16 0.25");
  // Only 710 rpm is tested, at 113.3 m/min. There the deepest cut takes 960 N, and 1813 W.
  await sees(page, "710 rpm, 0.16 mm/rev, 113.6 mm/min");
  await sees(page, "ap 3 mm");
  await sees(page, "The next better step would break that. ap is at the end");
  await sees(page.locator(".machine"), "1813 W");
  await enter(page, "Idle power", "1.5 kW");
  await enter(page, "Save this machine as", "Old lathe");
  await page.evaluate(() => (window.print = () => (window.printed = document.getElementById("printout").textContent)));
  await press(page, "Print a setup sheet");
  assert.match(await page.evaluate(() => window.printed), /^Setup sheet710 rpm, 0\.16 mm\/rev.*Machine Old lathe/);
  await enter(page, "Speed steps", "90 180");
  await sees(page, "No step of this machine meets every limit");

  await press(page, "Studies");
  await page.getByRole("button", { name: /^AISI 420/ }).click();
  await tab(page, "Calculator");
  await enter(page, "Diameter (mm)", "50");
  await sees(page, "637 rpm, 0.16 mm/rev, 102 mm/min");
  await choose(page, "Saved machine", "Old lathe");
  await sees(page, "710 rpm, 0.16 mm/rev");
  await tab(page, "Optimise");
  await sees(page, "At the machine: 710 rpm, 0.16 mm/rev, 113.6 mm/min.");
}, PHONE);

browserTest("every tab suits a phone with saved studies and long names", async ({ page, open }) => {
  const long = "Hartdrehversuche_an_der_neuen_Drehmaschine_im_Wintersemester mit beschichteten Wendeschneidplatten";
  const headings = "Schnittgeschwindigkeit der Hauptspindel (m/min),Vorschub je Umdrehung des Werkstücks (mm/rev),Arithmetischer_Mittenrauwert_der_Oberfläche (µm)";
  const isSound = async (place) => {
    await page.locator("progress").first().waitFor({ state: "detached" });
    await settle(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, place);
    assert.ok((await page.locator("header").boundingBox()).height < 844 / 9, place);
    await accessible(page, place);
  };
  await open();
  for (const title of [long, "Second"]) {
    await paste(page, table("aisi420-hard-turning").replace(/^.*?\(µm\)/, headings));
    await enter(page, "Title", title);
    await press(page, "Studies");
  }
  await isSound("The first screen");
  assert.ok((await page.getByRole("button", { name: long }).boundingBox()).width > 300);
  await press(page, long);
  await tab(page, "Calculator");
  await enter(page, "Depth of cut (mm)", "0.4");
  await enter(page, "Greatest spindle power", "400");
  for (const name of TABS) {
    await tab(page, name);
    if (name === "Report") await sees(page, "Summary");
    await isSound(name);
  }
  await fromMenu(page, "More: save, share and help", "Share");
  await sees(page, "Copy link");
}, PHONE);

browserTest("the card keeps to the material in use, and gives no settings that it cannot check", async ({ page, open }) => {
  const runs = [100, 150, 200].flatMap((vc) => [0.1, 0.2, 0.3].flatMap((f) => [[6061, 600], [7075, 1200], [2024, 900]].map(([alloy, kc]) => [vc, f, alloy, (kc * f).toFixed(0)])));
  await open();
  await paste(page, ["vc (m/min),f (mm/rev),Alloy,Fc (N)", ...runs].join("\n"));
  await page.getByRole("textbox", { name: "Depth of cut (mm)" }).waitFor();
  await enter(page, "Depth of cut (mm)", "1");
  await tab(page, "Calculator");
  await enter(page, "Diameter (mm)", "50");
  await enter(page, "Greatest spindle power", "0.7 kW");
  await choose(page, "Alloy in use", "7075");
  await sees(page.locator(".machine .dials.others"), "Alloy 7075");

  await press(page, "Studies");
  // These forces are in kN, and do not say so.
  await paste(page, TURNING.replace("Fc (N)", "Fc").replace(/\d+(?=,[\d.]+$)/gm, (force) => (force / 1000).toFixed(2)));
  await tab(page, "Calculator");
  await enter(page, "Diameter (mm)", "50");
  await enter(page, "Greatest spindle power", "2 kW");
  await sees(page.locator(".machine"), "could not keep to the machine's limit");
  assert.equal(await page.locator(".machine .dials").count(), 0);
});
