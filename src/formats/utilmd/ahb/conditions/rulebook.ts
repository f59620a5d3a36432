import { createHash } from 'node:crypto';
import { BUENDEL } from './buendel.js';
import { FROM_CODE_LIST, type Condition, type Conditions } from './condition.js';
import { FINGERPRINTS } from './fingerprints.js';
import { GENERAL } from './general.js';
import { GERAETE } from './geraete.js';
import { IFTSTA } from './iftsta.js';
import { MARKTLOKATION } from './marktlokation.js';
import { PRODUKTE } from './produkte.js';
import { REPETITIONS } from './repetitions.js';
import { VORGANG, VORGANG_S2_2 } from './vorgang.js';
import { ZEITRAUM } from './zeitraum.js';

/** The conditions of one version of one type of message, each with the texts that it was written for. */
export type Rulebook = ReadonlyMap<string, { readonly condition: Condition; readonly fingerprints: readonly string[] }>;

const UTILMD = {
  ...GENERAL,
  ...VORGANG,
  ...ZEITRAUM,
  ...BUENDEL,
  ...MARKTLOKATION,
  ...GERAETE,
  ...PRODUKTE,
  ...REPETITIONS,
};

/** The conditions that ask for a Verwendungszweck which the BDEW's code list allows for a role and Lokation. */
const VERWENDUNGSZWECKE: Conditions = Object.fromEntries(
  [353, 354, 381, 382, 383, 422, 423, 424].map((number) => [number, FROM_CODE_LIST]),
);

export const IMPLEMENTED: Readonly<Record<string, Conditions>> = {
  'UTILMD S2.1': UTILMD,
  'UTILMD S2.2': { ...UTILMD, ...VORGANG_S2_2, ...VERWENDUNGSZWECKE },
  'IFTSTA 2.0g': { ...GENERAL, ...IFTSTA },
  'IFTSTA 2.1': { ...GENERAL, ...IFTSTA },
  'APERAK 2.2': GENERAL,
};

const rulebooks = new Map<string, Rulebook>();

/** The rulebook of a version. A number may mean something else in each, so an unknown version has no conditions. */
export function rulebookOf(type: string, version: string): Rulebook {
  const edition = `${type} ${version}`;
  let rulebook = rulebooks.get(edition);
  if (!rulebook) {
    const entries = (FINGERPRINTS[edition]?.match(/\S+/g) ?? []).flatMap((entry) => {
      const [number = '', ...fingerprints] = entry.split(':');
      const condition = IMPLEMENTED[edition]?.[number];
      return condition ? [[number, { condition, fingerprints }] as const] : [];
    });
    rulebooks.set(edition, (rulebook = new Map(entries)));
  }
  return rulebook;
}

/** Tells texts apart without keeping them. Spaces and hyphens do not count, as line breaks in the PDF scatter them. */
export function fingerprint(text: string): string {
  const essence = text.toLowerCase().replace(/[^a-z\d<>=≤≥∧∨⊻]/g, '');
  return createHash('sha256').update(essence).digest('hex').slice(0, 6);
}
