import { groupBy } from '../../domain/groups.js';
import type { Instant, Period } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { HubError } from '../../hub/errors.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import { profileCodeOf } from '../../katalog/mabis/objects.js';
import { basisOf } from '../../katalog/mabis/zeitreihentypen.js';
import type { Balanced } from './rules/balanced.js';

/** The energy that was balanced in the month. `from` tells the rows apart where a Lokation has several. */
export interface Menge {
  lokationId: string;
  from?: Instant;
  kwh: string;
}

/** What a clearing list needs and is no Stammdatum. The hub takes it as given, and never makes it up. */
export interface Eingaben {
  mengen?: readonly Menge[];
  profilversionen?: readonly { code: string; version: string }[];
}

/** Gives the `wanted` rows of one Lokation their amounts and the versions of their profiles. `all` are its rows in any sum. */
export type Complete = (wanted: readonly Balanced[], all: readonly Balanced[]) => Clearingzeile[];

export function completeWith({ mengen = [], profilversionen = [] }: Eingaben, month: Period): Complete {
  const amounts = groupBy(mengen, ({ lokationId }) => lokationId);
  const versions = new Map<string | undefined, string>();
  for (const { code, version } of profilversionen) {
    if ((versions.get(code) ?? version) !== version) {
      throw new HubError('BAD_USER_INPUT', `profilversionen: ${JSON.stringify(code)} has two versions. Give one.`);
    }
    versions.set(code, version);
  }
  return (wanted, all) =>
    wanted.map((row) => {
      const { zeile } = row;
      if (!isMetered(row)) return { ...zeile, profilversion: versions.get(profileCodeOf(zeile)) };
      return { ...zeile, bilanzierteMenge: byRow(amounts.get(zeile.lokationId) ?? [], all, month).get(row.from) };
    });
}

function isMetered({ zeile }: Balanced): boolean {
  return basisOf(zeile.zeitreihentyp) === 'WERTE';
}

/** Each amount by the start of its row. An amount that fits two rows would be balanced twice, and one of no row never. */
function byRow(mengen: readonly Menge[], all: readonly Balanced[], month: Period): Map<Instant, string> {
  const starts = [...new Set(all.filter(isMetered).map(({ from }) => from))];
  const amounts = new Map<Instant, string>();
  for (const { lokationId, from, kwh } of mengen) {
    const start = from !== undefined ? Math.max(from, month.from) : starts.length === 1 ? starts[0] : undefined;
    if (start === undefined || !starts.includes(start) || amounts.has(start)) {
      const rows = starts.map(describeInstant).join(' and from ');
      const message = `mengen: ${lokationId} is balanced in this month from ${rows}. Give one amount for each, with that date as its \`from\`.`;
      throw new HubError('BAD_USER_INPUT', message);
    }
    amounts.set(start, kwh);
  }
  return amounts;
}
