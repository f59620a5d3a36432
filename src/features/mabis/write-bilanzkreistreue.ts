import { FOREVER, type Instant } from '../../domain/period.js';
import { addDays, describeInstant, describePeriod, isGermanMidnight } from '../../domain/time.js';
import { byStart, outside, spanAt, union } from '../../domain/timeline.js';
import { sliceAt } from '../../domain/view.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import { isTestSystem } from '../../hub/settings.js';
import { BILANZKREISTREUE_FORM } from '../../katalog/mabis/objects.js';
import type { RecordValue } from '../../katalog/value-type.js';
import { utilmdMessage, writeMessage } from '../outbox/message.js';
import { dueOf } from './links.js';
import { newNumber, requireSender, thisMinute } from './list-file.js';
import type { Due } from './rules/bilanzkreistreue.js';
import type { Gap } from './rules/treue-gaps.js';
import { malformed } from './utilmd/lacking.js';
import { writeBilanzkreistreue } from './utilmd/write-bilanzkreistreue.js';

export interface TreueRequest {
  marktlokation: string;
  /** The start of the first Verwendungszeitraum. Unset: the next day. */
  from?: Instant;
  knownAt?: Instant;
  nachrichtendatum?: Instant;
}

const MAX_PERIODS = 8;
/** The Ergänzung ZZB is allowed from 1 April 2026 on. */
const ZZB_FROM = Date.parse('2026-03-31T22:00Z');

/** A 55670 from a MaLo's own data: valid while it is balanced on Werte, and "Keine Daten" at all other times. */
export async function bilanzkreistreueFile(reading: Reading, request: TreueRequest): Promise<Buffer> {
  const { marktlokation, nachrichtendatum = thisMinute(reading) } = request;
  const nextDay = addDays(nachrichtendatum, 1);
  const { from = nextDay } = request;
  if (from > nextDay || !isGermanMidnight(from)) {
    throw new HubError(
      'BAD_USER_INPUT',
      `from: ${describeInstant(from)} is not the start of a day up to ${describeInstant(nextDay)}. Give such a date.`,
    );
  }
  const knownAt = await reading.knownAt(request.knownAt);
  const malo = await reading.view(marktlokation, knownAt);
  const first = malo?.objekttyp === 'MARKTLOKATION' && malo.access.find(({ until }) => until > from);
  const slice = first && sliceAt(malo, Math.max(from, first.from));
  if (!slice)
    throw new HubError(
      'NOT_FOUND',
      `You see no Marktlokation ${JSON.stringify(marktlokation)} from ${describeInstant(from)} on. Check ID and date.`,
    );

  const sender = slice.values.netzbetreiber as string;
  requireSender(reading, sender);
  const period = { from, until: FOREVER };
  const found = await dueOf(reading, malo, period, knownAt);
  const all = found.due.filter(({ netzbetreiber }) => netzbetreiber === sender);
  const { values } = sliceAt(malo, all[0]?.from ?? slice.at)!;
  const recipient = values.uebertragungsnetzbetreiber as string | undefined;
  const messstellenbetreiber = values.messstellenbetreiber as string | undefined;
  const due = all.filter(({ uenb }) => uenb === recipient);
  const periods = [...due, ...outside([period], due)].sort(byStart);
  const ofOthers = union([
    ...malo.track('netzbetreiber').filter(({ value }) => value !== sender),
    ...malo.track('uebertragungsnetzbetreiber').filter(({ value }) => recipient && value !== recipient),
  ]);
  const gaps = found.gaps.flatMap((gap) => outside([gap], ofOthers));
  const tranchen = new Set(due.flatMap(({ data }) => data.tranchen?.map(({ tranche }) => tranche) ?? []));
  const lacks = new Set([
    ...(recipient
      ? union(all.filter(({ uenb }) => !uenb)).map((time) => `uebertragungsnetzbetreiber ${describePeriod(time)}`)
      : ['uebertragungsnetzbetreiber']),
    ...(messstellenbetreiber ? [] : ['messstellenbetreiber']),
    ...gaps.map(describeGap),
    ...due.flatMap(unsetIn),
    ...due.flatMap(({ data }) => malformed(BILANZKREISTREUE_FORM.type, data as RecordValue)),
    ...(tranchen.size === 1 && gaps.length === 0 ? ['a second Tranche'] : []),
    ...(tranchen.size > 0 && due.some(({ data }) => !data.tranchen)
      ? ['Tranchen in all of its periods, which a later `from` may give']
      : []),
    ...(periods.length > MAX_PERIODS ? [`at most ${MAX_PERIODS} periods, which a later \`from\` gives`] : []),
  ]);
  if (lacks.size > 0) {
    const ended = gaps.some(({ kind }) => kind === 'NO_SUPPLIER')
      ? ', or give a Tranche that no longer exists the status STILLGELEGT'
      : '';
    throw new HubError(
      'DATA_MISSING',
      `A 55670 for ${marktlokation} needs ${[...lacks].join(', ')}. Complete its data${ended}.`,
    );
  }

  const reference = newNumber();
  const segments = writeBilanzkreistreue({
    vorgangsnummer: reference,
    marktlokation,
    erzeugend: values.energierichtung === 'ERZEUGUNG',
    stillgelegt:
      nachrichtendatum >= ZZB_FROM && due.length === 0 && spanAt(malo.track('status'), from)?.value === 'STILLGELEGT',
    messstellenbetreiber: messstellenbetreiber!,
    periods,
  });
  const version = versionInForce('UTILMD', nachrichtendatum);
  const message = utilmdMessage({ sender, recipient: recipient! }, 'E03', version, [() => segments]);
  return writeMessage(message, reference, nachrichtendatum, () => reference, isTestSystem(reading.hub.settings)).bytes;
}

function describeGap(gap: Gap): string {
  const time = describePeriod(gap);
  if (gap.kind === 'NO_PROGNOSEGRUNDLAGE') return `prognosegrundlage ${time}`;
  const what = gap.kind === 'NO_SUPPLIER' ? 'lieferant' : 'no lieferant of its own beside that';
  return `${what} of the Tranche ${gap.tranche} ${time}`;
}

function unsetIn(due: Due): string[] {
  const ofTranchen = (due.data.tranchen ?? []).flatMap((own) =>
    unset(own).map((field) => `${field} of the Tranche ${own.tranche}`),
  );
  return [...unset(due.data), ...ofTranchen].map((what) => `${what} ${describePeriod(due)}`);
}

function unset(fields: object): string[] {
  return Object.entries(fields).flatMap(([field, value]) => (value === undefined ? field : []));
}
