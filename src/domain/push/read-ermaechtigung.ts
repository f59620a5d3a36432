import { ERMAECHTIGUNG, type Ermaechtigung } from '../../katalog/mabis/objects.js';
import { basisOf, zeitreihentypCode } from '../../katalog/mabis/zeitreihentypen.js';
import type { SwitchClaim } from '../mabis-claim.js';
import { mabisKey } from '../mabis-keys.js';
import { FOREVER, type Instant } from '../period.js';
import { hasError } from '../problem.js';
import { describeInstant, formatInstant, isGermanMidnight, periodEnd } from '../time.js';
import { isGiven, shown, type PushCheck } from './push-check.js';
import { isInstant } from './read-zeitscheiben.js';

type Identity = Omit<Ermaechtigung, 'aktiv'>;

/** `ZuordnungsermaechtigungInput` as plain data. */
export interface ErmaechtigungInput extends Partial<Record<keyof Identity, string | null>> {
  from?: Instant | null;
  until?: Instant | null;
}

const { aktiv: _aktiv, ...IDENTITY } = ERMAECHTIGUNG.fields;

/** What a 55071 for `from` and a 55072 for `until` would say. Each problem names its field. */
export function readErmaechtigung(input: ErmaechtigungInput, check: PushCheck): SwitchClaim[] {
  const identity: Record<string, string> = {};
  for (const name of Object.keys(IDENTITY) as (keyof Identity)[]) {
    const text = input[name]?.trim().toUpperCase();
    if (!text) check.refuse(name, 'MISSING_VALUE', 'A Zuordnungsermächtigung needs it.');
    else if (name === 'zeitreihentyp') identity[name] = readZeitreihentyp(text, check);
    else identity[name] = check.value(IDENTITY[name].type, text, name) as string;
  }
  const { from } = input;
  const until = periodEnd(input.until);
  if (isGiven(from)) checkDay(from, 'from', check);
  if (until < FOREVER) checkDay(until, 'until', check);
  else if (!isGiven(from)) check.refuse('from', 'MISSING_VALUE', 'Give its first day, or only an end.');
  if (hasError(check.problems)) return [];
  if (isGiven(from) && until <= from) {
    return (
      check.refuse('until', 'INVALID_PERIOD', `${describeInstant(until)} is not after ${describeInstant(from)}.`) ?? []
    );
  }
  const typ = 'ZUORDNUNGSERMAECHTIGUNG';
  const about = {
    kind: 'mabis',
    typ,
    key: mabisKey(typ, identity),
    step: 'switch',
    third: identity.lieferant,
  } as const;
  return [
    ...(isGiven(from) ? [{ ...about, date: from, values: { ...identity, aktiv: true } }] : []),
    ...(until < FOREVER ? [{ ...about, date: until }] : []),
  ];
}

function readZeitreihentyp(text: string, check: PushCheck): string {
  const code = zeitreihentypCode(text);
  if (!basisOf(code) && !check.stored)
    check.refuse('zeitreihentyp', 'INVALID_VALUE', `${shown(text)} is no Zeitreihentyp of a MaLo, such as SLS or LGS.`);
  return code;
}

function checkDay(day: Instant, name: string, check: PushCheck): void {
  if (isInstant(day, name, check) && !isGermanMidnight(day))
    check.refuse(name, 'NOT_MIDNIGHT', `${formatInstant(day)} is not midnight in Germany. Give a date.`);
}
