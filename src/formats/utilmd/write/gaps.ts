import type { RuleValues, Setting, Test } from '../../../katalog/muss-rule.js';

/** A field that a record should have and lacks. */
export interface Gap {
  holder: object;
  key: string;
  /** Where the field is missing, such as `zaehler[0].typ`. */
  path: string;
}

/**
 * The first missing field that a Muss condition reads. Such a condition cannot know whether the AHB has a place for a
 * value. Watching what it reads spares each rule a list of what it depends on, which could fall out of step with it.
 */
export function gapBehind(test: Test, own: RuleValues, setting: Setting, gaps: readonly Gap[]): Gap | undefined {
  let found: Gap | undefined;
  const watched = <T extends object>(record: T): T =>
    new Proxy(record, {
      get(holder, key) {
        found ??= gaps.find((gap) => gap.holder === holder && gap.key === key);
        const value: unknown = Reflect.get(holder, key);
        return typeof value === 'object' && value !== null ? watched(value) : value;
      },
    });
  test(watched(own), watched(setting));
  return found;
}
