import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { eventually } from './browser.js';

// These steps use keys alone. Playwright's own `press` and `fill` would hand a control the focus, wherever it was.

/** What has the focus. The page's body never may, as a screen reader would then begin anew. */
export const focused = (page: Page) => page.locator('body :focus');

/** Walks to a control with Tab or Shift+Tab. It fails if the last action has lost the focus, or if the control is covered. */
export async function tabTo(target: Locator) {
  const page = target.page();
  const handle = (await target.and(page.locator(':visible:not(:disabled)')).elementHandle())!;
  await eventually(() => focused(page).count()).toBe(1);
  const nextKey = () =>
    handle.evaluate((element) => {
      const active = element.ownerDocument.activeElement!;
      if (active === element) return undefined;
      return active.compareDocumentPosition(element) & element.DOCUMENT_POSITION_FOLLOWING ? 'Tab' : 'Shift+Tab';
    });
  for (let presses = 0, key = await nextKey(); key; key = await nextKey()) {
    expect(presses++, `Keys pressed on the way to ${target}`).toBeLessThan(40);
    await page.keyboard.press(key);
  }
  const cover = () =>
    handle.evaluate((element) => {
      const { x, y, width, height } = element.getClientRects()[0]!;
      const top = element.ownerDocument.elementFromPoint(x + width / 2, y + height / 2);
      return element.contains(top) ? null : (top?.outerHTML.slice(0, 200) ?? 'the edge of the window');
    });
  await eventually(cover).toBeNull();
}

export async function press(target: Locator, key = 'Enter') {
  await tabTo(target);
  await target.page().keyboard.press(key);
}

/** Replaces the text of a field. */
export async function typeInto(field: Locator, text: string) {
  const { keyboard } = field.page();
  await press(field, 'Control+a');
  await (text ? keyboard.insertText(text) : keyboard.press('Delete'));
}

/** Chooses an option of a native select by typing the start of its label. */
export async function pick(select: Locator, label: string) {
  await tabTo(select);
  await select.page().keyboard.type(label);
  expect(await select.locator(':checked').innerText()).toContain(label);
}
