// The steps that the console's scenarios share.
import { join } from "node:path";

export function steps(page, { url, folder }) {
  const main = page.locator("main");

  /** Does what redraws the screen, and waits until it has. */
  async function redraw(action) {
    const old = await main.locator("h1").elementHandle();
    await action();
    await old.waitForElementState("hidden");
  }

  /** Reaches a control with the Tab key alone. */
  async function tabTo(control) {
    const element = await control.elementHandle();
    for (let presses = 0; presses < 40; presses++) {
      if (await element.evaluate((one) => one === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`the Tab key does not reach ${control}`);
  }

  return {
    main,
    redraw,
    button: (name) => page.getByRole("button", { name, exact: true }).last(),
    open: (path) => redraw(() => page.evaluate((hash) => (location.hash = hash), path)),
    problem: () => page.locator(".problem:not(:empty)").textContent(),
    async press(control) {
      await tabTo(control);
      await page.keyboard.press("Enter");
    },
    async type(label, text) {
      await tabTo(page.locator("dialog").getByLabel(label, { exact: true }));
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async signIn(token) {
      if (page.url() === "about:blank") await page.goto(url);
      await page.getByLabel("Token").fill(token);
      await redraw(() => page.keyboard.press("Enter"));
    },
    async download(control) {
      const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
      await file.saveAs(join(folder, file.suggestedFilename()));
    },
  };
}
