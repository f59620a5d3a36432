import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import { describeInstant } from '../../../domain/time.js';
import type { Words } from './own/declaration.js';
import type { Text } from './tree.js';

export type { Words };

export function textOf([de, en]: Words): Text {
  return { de, en };
}

/** These texts one after another, in each language. */
export function joined(all: readonly Words[], separator = ' '): Words {
  return [all.map(([de]) => de).join(separator), all.map(([, en]) => en).join(separator)];
}

/** An instant in a German sentence: 01.07.2026 for a midnight, and otherwise 01.07.2026, 09:00 Uhr. */
export function datum(instant: Instant): string {
  const [day, time] = describeInstant(instant).split('T');
  return day!.split('-').reverse().join('.') + (time ? `, ${time.slice(0, 5)} Uhr` : '');
}

export function zeitraumText({ from, until }: Period): string {
  return until === FOREVER ? `ab dem ${datum(from)}` : `vom ${datum(from)} bis zum ${datum(until)}`;
}

/** A share in hundredths of a percent, in a German sentence. */
export function prozent(share: number): string {
  return `${String(share / 100).replace('.', ',')} %`;
}
