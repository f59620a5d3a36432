import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzOptions } from '../support/fuzz.js';
import { NB_2, type Vorgang } from '../support/messages/index.js';
import { shuffled } from './arbitrary-history.js';
import { freshStreet, messagesOf, traffic } from './arbitrary-street.js';
import { BILANZKREIS, DAYS, OPERATOR, READERS, SUPPLIERS } from './history.js';
import { objectsAfter, slicesFor, valuesByDay } from './in-memory.js';

const street = freshStreet();

test('connected objects come out the same in any order of arrival', () =>
  fc.assert(
    fc.asyncProperty(traffic, fc.gen(), async (happenings, generate) => {
      const { opening, rest } = messagesOf(happenings, street);
      const outcome = async (vorgaenge: Vorgang[]) => {
        const objects = await objectsAfter([...opening, ...vorgaenge]);
        return street.all.map((id) => [...READERS, NB_2].map((reader) => slicesFor(objects.get(id), reader)));
      };
      expect(await outcome(generate(shuffled<Vorgang>, rest))).toEqual(await outcome(rest));
    }),
    fuzzOptions(80),
  ));

test("a supplier reads only on days on which it supplies something, and never a neighbour's MaLo or ID", () =>
  fc.assert(
    fc.asyncProperty(traffic, async (happenings) => {
      const { opening, rest } = messagesOf(happenings, street);
      const objects = await objectsAfter([...opening, ...rest]);
      const read = (reader: string) => new Map(street.all.map((id) => [id, valuesByDay(objects.get(id), reader)]));
      const truth = read(OPERATOR);
      for (const lf of SUPPLIERS) {
        const seen = read(lf);
        const rivals = SUPPLIERS.filter((other) => other !== lf).flatMap((other) => [other, BILANZKREIS[other]!]);
        for (const day of DAYS) {
          const foreign = street.malos.filter((id) => truth.get(id)![day]!.lieferant !== lf);
          const hidden = foreign.length === street.malos.length ? street.all : foreign;
          expect(hidden.map((id) => seen.get(id)![day])).toEqual(hidden.map(() => ({})));
          const everything = JSON.stringify(street.all.map((id) => seen.get(id)![day]));
          expect([...rivals, ...foreign].filter((secret) => everything.includes(secret))).toEqual([]);
        }
      }
    }),
    fuzzOptions(120),
  ));
