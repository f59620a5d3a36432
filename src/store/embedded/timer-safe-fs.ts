import { NodeFS } from '@electric-sql/pglite/nodefs';

/** The longest delay of a timer in Node, in milliseconds. A longer one runs at once, with a warning. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** The part of PGlite's options that we reach into. It is not public, so PGlite is pinned and this is tested. */
interface Loader {
  instantiateWasm(imports: { env: { _setitimer_js(which: number, ms: number): number } }, done: unknown): unknown;
}

/**
 * PostgreSQL aims its timers at an instant, so a clock that is set back by a month puts them beyond Node's range. Each
 * would then run early and be set again, every millisecond, until the clock has caught up. The delay is capped here,
 * because only a file system or an extension gets to see what PGlite hands to PostgreSQL.
 */
export class TimerSafeFS extends NodeFS {
  override async init(...args: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...args);
    const original = emscriptenOpts as unknown as Loader;
    const capping: Loader = {
      instantiateWasm(imports, done) {
        const setTimer = imports.env._setitimer_js;
        imports.env._setitimer_js = (which, ms) => setTimer(which, Math.min(ms, MAX_TIMER_MS));
        return original.instantiateWasm(imports, done);
      },
    };
    return { emscriptenOpts: Object.assign({}, emscriptenOpts, capping) };
  }
}
