import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import axe from 'axe-core';
import { chromium, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { startIssuer } from '../support/issuer.js';
import { madeOnce } from '../support/made-once.js';
import { OPERATOR_TOKEN, startTestHub } from '../support/server.js';
import { loadSeeds } from './seeds.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The headless shell comes first: it renders pages as the full browser does, without drawing a window around each. */
const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const directories = (process.env.PATH ?? '').split(delimiter);
const executablePath =
  process.env.CHROMIUM_PATH ??
  BROWSERS.flatMap((name) => directories.map((directory) => join(directory, name))).find(existsSync);

/** Declares the tests where they can run, and says why otherwise. In CI, a missing browser fails them. */
export function describeInBrowser(name: string, tests: () => void) {
  const reason = !executablePath && !process.env.CI && 'no Chromium on the PATH; install it, or set CHROMIUM_PATH';
  if (reason) describe(name, (test) => test.skip(`skipped: ${reason}`, () => {}));
  else describe(name, tests);
}

const CHROMIUM_FLAGS = [
  '--disable-quic',
  '--disable-gpu',
  '--disable-software-rasterizer',
  // Each further process costs its start, and a message for every frame or request.
  '--in-process-gpu',
  '--enable-features=NetworkServiceInProcess2',
  // A page lives for a minute, too short for V8's top compiler and for frequent collections to pay.
  '--js-flags=--no-turbofan --min-semi-space-size=32 --single-threaded-gc',
];

/** The hub writes messages for this one, which is not in the demo market. */
export const SENDING_NB = '9900000000035';

type HubOptions = Parameters<typeof startTestHub>[0];

/** The production build of the console, on a hub that holds the demo market, and a browser. Its fields are there once the tests run. */
export function useConsole(options: HubOptions = {}) {
  const app = {} as Awaited<ReturnType<typeof startConsole>>;
  beforeAll(async () => void Object.assign(app, await startConsole(options)));
  afterAll(() => app.close?.());
  return app;
}

function buildConsole(outDir: string) {
  return promisify(execFile)(join(root, 'node_modules/.bin/vite'), ['build', 'src/web', '--outDir', outDir], {
    cwd: root,
    env: { ...process.env, NODE_ENV: 'production' },
  });
}

async function startConsole(hubOptions: HubOptions) {
  if (!executablePath) throw new Error('The console test needs Chromium on the PATH, or CHROMIUM_PATH.');
  // CI has just built it.
  const consoleDir = process.env.TEST_CONSOLE_DIR ?? (await madeOnce('console', buildConsole));
  const issuer = await startIssuer();
  const [hub, browser] = await Promise.all([
    startTestHub({ sendFor: [SENDING_NB], oidc: issuer.settings, server: { consoleDir }, ...hubOptions }),
    chromium.launch({ executablePath, args: CHROMIUM_FLAGS }),
  ]);
  await loadSeeds(hub);

  /** Windows that earlier tests have left, by their options. Each load compiles the console, axe and Playwright's helpers again. */
  const idle: { key: string; page: Page }[] = [];

  async function windowWith(key: string, options: BrowserContextOptions) {
    // The window that was used last has the most code compiled.
    const index = idle.findLastIndex((window) => window.key === key);
    if (index >= 0) return idle.splice(index, 1)[0]!.page;
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      locale: 'de-DE',
      timezoneId: 'America/Los_Angeles',
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(TIMEOUT_MS);
    return context.newPage();
  }

  /**
   * A window far from German time, with a new session and nothing stored. The test fails on any uncaught error, any breach of the
   * content security policy and any request to another origin.
   */
  async function open(path: string, options: BrowserContextOptions & { token?: string | null; url?: string } = {}) {
    const { token = OPERATOR_TOKEN, url = hub.url, ...more } = options;
    const key = JSON.stringify([url, more]);
    const page = await windowWith(key, more);
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(`${url}/`) || faults.push(request.url()));
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail') await shot(page, `failed-${task.id}-${idle.length}`);
      // A test's own server would wait for the window's connections when it stops.
      if (url !== hub.url) await page.context().close();
      else {
        await endSession(page);
        for (const event of ['pageerror', 'console', 'request']) page.removeAllListeners(event);
        idle.push({ key, page });
      }
      expect(faults).toEqual([]);
    });
    const loaded = page.url().startsWith(url);
    if (!loaded) await page.goto(`${url}/#${token ? `token=${token}` : path}`);
    // In one step, so that the start page is not drawn in between.
    const routes = token && loaded ? [`token=${token}`, path] : [path];
    await page.evaluate((hashes) => hashes.forEach((hash) => (location.hash = hash)), routes);
    // The sign-in page would still say that the last token was refused.
    if (loaded && !token) await page.reload();
    return page;
  }

  return {
    hub,
    issuer,
    browser,
    consoleDir,
    open,
    close: () => Promise.all([browser.close(), hub.close(), issuer.close()]),
  };
}

/** A refused token makes the console drop all its pages and its cache. Only a load makes it forget its preferences. */
async function endSession(page: Page) {
  await page.evaluate("location.hash = 'token=ended'");
  await page.locator('input[type=password]').blur();
  await page.mouse.move(0, 0);
  if (await page.evaluate('localStorage.length')) {
    await page.evaluate('localStorage.clear()');
    await page.reload();
  }
}

const TIMEOUT_MS = Number(process.env.TEST_TIMEOUT_MS ?? 20_000);

/** A laptop of 1366 x 768 pixels at a zoom of 125%. */
export const SMALL_SCREEN = { viewport: { width: 1093, height: 615 } };

export const button = (page: Page | Locator, name: string | RegExp) => page.getByRole('button', { name, exact: true });

/** The slices of one lane of a Zeitstrahl. */
export const lane = (page: Page, name: string) => page.getByRole('group', { name, exact: true }).getByRole('button');

/** Saves a screenshot in the directory TEST_SHOTS, where that is set. */
export async function shot(page: Page, name: string) {
  if (process.env.TEST_SHOTS) await page.screenshot({ path: join(process.env.TEST_SHOTS, `${name}.png`) });
}

/** Whether the page, or a table or diagram on it, is wider than its room. */
export const scrollsSideways = (page: Page) =>
  page
    .locator('html, .mantine-TableScrollContainer-scrollContainer, .buendel-scroll')
    .evaluateAll((boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth));

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: TIMEOUT_MS });
export const textOf = (locator: Locator) => eventually(() => locator.innerText());
export const textsOf = (locator: Locator) =>
  eventually(async () => (await locator.allInnerTexts()).map((text) => text.trim()));

/** The field shows this text, is marked, and has the focus. */
export async function expectMarked(field: Locator, text: string) {
  await eventually(() => field.getAttribute('aria-invalid')).toBe('true');
  expect(await field.inputValue()).toBe(text);
  await eventually(() => field.and(field.page().locator(':focus')).count()).toBe(1);
}

/** How many requests with this word the page sends on an action. One more request, sent after them, shows that all are out. */
export async function requestsDuring(page: Page, word: string, act: () => Promise<void>) {
  let count = 0;
  page.on('request', (request) => (count += Number(`${request.url()} ${request.postData()}`.includes(word))));
  await act();
  await page.evaluate("fetch('healthz').then(() => {})");
  return count;
}

/** Names, roles and contrast by WCAG 2.1 AA, as far as a program can judge them. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source);
  const options: axe.RunOptions = {
    runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'],
    resultTypes: ['violations'],
    selectors: false,
  };
  const violations = await page.evaluate<axe.Result[]>(
    `axe.run(${JSON.stringify(options)}).then((results) => results.violations)`,
  );
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
}
