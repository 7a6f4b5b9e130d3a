// Functions that the benchmark runs inside the page. Each stands alone, since only its own text gets there.

/** Notes each WebAssembly memory, and when an ANOVA first reaches the screen. @returns {void} */
export function watch() {
  const page = /** @type {any} */ (globalThis);
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...given) => {
    const made = await instantiate(...given);
    page.memory = made.instance.exports.memory;
    return made;
  };
  new MutationObserver((_, observer) => {
    if (![...document.querySelectorAll("caption")].some((own) => own.textContent === "Analysis of variance")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => (page.shownAt = performance.now())));
  }).observe(document, { childList: true, subtree: true });
}

/**
 * Loads Chipfit's module, and leaves `refit` to fit the table's quadratic from its text.
 * @param {string} table
 * @returns {Promise<void>}
 */
export async function startChipfit(table) {
  const chipfit = await import(`${location.origin}/chipfit.js`);
  await chipfit.default();
  Object.assign(globalThis, { refit: () => chipfit.fit(table, { model: "quadratic" }).r2 });
}

/**
 * Loads webR, reads the table once, shows its quadratic's ANOVA, and leaves `refit` to fit it again.
 * @param {{table: string, diagnostics: boolean}} job The table has factors, then the response.
 * @returns {Promise<void>}
 */
export async function startR({ table, diagnostics }) {
  const { WebR } = await import(`${location.origin}/webr/webr.js`);
  const r = new WebR({ baseUrl: `${location.origin}/webr/` });
  await r.init();
  await r.objs.globalEnv.bind("text", table);
  await r.evalRVoid(`d <- read.csv(text = text); x <- paste0("x", seq_len(ncol(d) - 1)); names(d) <- c(x, "y")
    model <- as.formula(paste0("y ~ (", paste(x, collapse = "+"), ")^2 +", paste0("I(", x, "^2)", collapse = "+")))`);
  const more = diagnostics ? "rstudent(m); hatvalues(m); cooks.distance(m);" : "";
  const refit = () => r.evalRNumber(`m <- lm(model, d); a <- anova(m); e <- residuals(m); ${more} 1 - sum(e^2) / sum(a[, 2])`);
  await refit();
  const shown = document.createElement("table");
  shown.createCaption().textContent = "Analysis of variance";
  shown.insertRow().insertCell().textContent = await r.evalRString("paste(a[, 2], collapse = ' ')");
  document.body.append(shown);
  Object.assign(globalThis, { refit });
}

/**
 * Times batches, which outlast the clock's coarse steps: one at once, and the rest after three seconds of refits,
 * in which the browser optimises the code.
 * @param {{batches: number, each: number}} size
 * @returns {Promise<{cold: number, times: number[], r2: number}>} Milliseconds a refit.
 */
export async function timeRefits({ batches, each }) {
  const { refit } = /** @type {any} */ (globalThis);
  const times = [];
  for (let batch = 0; batch <= batches; batch++) {
    const start = performance.now();
    for (let count = 0; count < each; count++) await refit();
    times.push((performance.now() - start) / each);
    while (batch === 0 && performance.now() < start + 3000) await refit();
  }
  return { cold: times[0], times: times.slice(1), r2: await refit() };
}

/**
 * Turns the surfaces, or moves a held factor, once a frame.
 * @param {"turn" | "slide"} how
 * @returns {Promise<number[]>} Milliseconds from the input until both canvases are rasterised and the page laid out.
 */
export async function timeFrames(how) {
  const canvases = [...document.querySelectorAll("canvas")];
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("input[type=range]"));
  const times = [];
  for (let frame = 0; frame < 220; frame++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    if (how === "turn") {
      canvases[0].dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    } else {
      slider.valueAsNumber = Number(slider.min) + ((Number(slider.max) - Number(slider.min)) * (frame % 40)) / 40;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    // A message posted during a frame arrives once that frame has been laid out and painted.
    const { port1, port2 } = new MessageChannel();
    port2.postMessage(0);
    await new Promise((resolve) => (port1.onmessage = resolve));
    for (const canvas of canvases) canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
    times.push(performance.now() - start);
  }
  return times.slice(20);
}
