import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STAMMDATEN } from '../../src/katalog/stammdaten/index.js';
import type { ValueType } from '../../src/katalog/value-type.js';
import { ahbFindingsOf } from '../support/ahb.js';
import { fuzzOptions } from '../support/fuzz.js';
import { LF_A, LF_B, MSB, MSB_2, NB } from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { nameOf, PaperHub } from './paper-hub.js';
import { RARER } from './rarer.js';
import { household, solarPark, type Said } from './stammdaten.js';

const siblings = new Map<string, string[]>();
function collect(type: ValueType): void {
  if (type.kind === 'list') collect(type.item);
  if (type.kind === 'record') for (const field of Object.values(type.fields)) collect(field.type);
  if (type.kind === 'enum') for (const name of Object.keys(type.values)) siblings.set(name, Object.keys(type.values));
}
for (const { type } of STAMMDATEN) collect(type);

function placesIn(value: any): [holder: any, key: string][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key] as [any, string], ...placesIn(value[key])]);
}

/** Drops one thing at any depth, or gives it another code. */
function spoil(values: object, place: number, choice: number) {
  const places = placesIn(values);
  const [holder, key] = places[place % places.length]!;
  const others = typeof holder[key] === 'boolean' ? [!holder[key]] : (siblings.get(holder[key]) ?? []);
  if (others.length > 0 && choice % 4 > 0) holder[key] = others[(choice >> 2) % others.length];
  else if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else holder[key] = null;
}

describeWithShared('ahb', 'the hub knows what is Muss without the tables', () => {
  test.each(['2026-05-07T12:00', '2026-11-06T12:00'])(
    'whatever is dropped or changed, what it writes on %s has no finding',
    async (now) => {
      const loads = [household('2026-01-01'), solarPark('2026-01-01', false), solarPark('2026-01-01', true)].map(
        ({ said }) => ({
          said: [...said, ...RARER.flatMap(([sender, field, values]) => said.filter((one) => one.sender === sender && one.field === field).map((one) => ({ ...one, values: { ...one.values, ...values } })))], // prettier-ignore
          journal: new PaperHub(now).push(said, { alreadyCommunicated: true }).journal,
        }),
      );
      const counts = { sent: 0, unsent: 0 };
      const numbers = fc.noBias(fc.nat());
      const property = fc.asyncProperty(
        numbers,
        numbers,
        fc.array(fc.tuple(numbers, numbers), { maxLength: 2 }),
        async (load, which, faults) => {
          const { said, journal } = loads[load % loads.length]!;
          const change: Said = structuredClone({ ...said[which % said.length]!, from: '2026-04-01' });
          change.values = JSON.parse(JSON.stringify(change.values));
          for (const [place, choice] of faults) spoil(change.values, place, choice);
          const hub = new PaperHub(now);
          hub.journal.push(...journal);
          if (hub.tryPush(change).length > 0) return;
          const { sent, unsent } = await hub.distribute(NB, LF_A, LF_B, MSB, MSB_2);
          counts.sent += sent.length;
          counts.unsent += unsent.length;
          for (const letter of sent) {
            expect(
              (await ahbFindingsOf(letter.bytes)).map(({ message, rule }) => `${nameOf(letter)}: ${message} ${rule}`),
            ).toEqual([]);
          }
        },
      );
      await fc.assert(property, fuzzOptions(40));
      expect(Math.min(counts.sent, counts.unsent), 'both outcomes occur').toBeGreaterThan(2);
    },
  );
});
