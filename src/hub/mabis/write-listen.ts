import { randomBytes } from 'node:crypto';
import { periodOf } from '../../domain/mabis/compare.js';
import { profileCodeOf } from '../../domain/mabis/inputs.js';
import { overlaps, type Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import type { Fields } from '../../katalog/mabis/form.js';
import { noSupplierAnswer } from '../../katalog/mabis/korrekturcodes.js';
import { LIST_KINDS, type Clearingzeile } from '../../katalog/mabis/listen.js';
import { lacking } from '../../utilmd/mabis/lacking.js';
import { ListTooLong, writeList, type ListHead } from '../../utilmd/mabis/write-list.js';
import { HubError } from '../errors.js';
import type { Reading } from '../read/reading.js';
import { findZuordnungszeilen, type ZuordnungsRequest } from './bilanzkreiszuordnungsliste.js';
import { requireSupplierSum, scanClearingzeilen, type ClearingRequest } from './lieferantenclearingliste.js';
import { monthIn } from './objects.js';
import { openReconciliation, scanAbweichungen, type Abweichung, type ReconcileRequest } from './reconcile.js';

/** With the same `knownAt`, number and date, a list comes out the same to the byte. */
export interface FileOptions {
  knownAt?: Instant;
  /** The Listennummer of what is written. Its entries are numbered after it. Unset: a new one. */
  nummer?: string;
  nachrichtendatum?: Instant;
  /** The most entries in one message. Unset: as many as the format allows. */
  proNachricht?: number;
}

type Rounds = AsyncIterable<readonly Fields[]> | Iterable<readonly Fields[]>;
type Head = Omit<ListHead, 'listennummer' | 'nachrichtendatum'>;
type Rolle = 'NB' | 'UENB';

/** A list's file as it comes. It may fail at its very end, so keep it from its recipient until then. */
export type ListFile = AsyncGenerator<Buffer>;

const MAX_NAMED = 20;

export async function* lieferantenclearinglisteFile(
  reading: Reading,
  request: ClearingRequest & FileOptions & { zaehlpunkt: string; version: string; anfrage: string },
): ListFile {
  const { zaehlpunkt, version, anfrage, monat } = request;
  const knownAt = await reading.knownAt(request.knownAt);
  const { absender, empfaenger } = await requireSupplierSum(reading, request, knownAt);
  const head = { art: 'LIEFERANTENCLEARINGLISTE', absender, empfaenger, monat, zaehlpunkt, version, anfrage } as const;
  yield* listFile(reading, head, scanClearingzeilen(reading, request, { knownAt, after: '' }), request);
}

export async function* bilanzkreiszuordnungslisteFile(
  reading: Reading,
  request: ZuordnungsRequest &
    FileOptions & { absender: string; empfaenger: string; anfrage: string; rolle: Rolle; abonnement?: boolean },
): ListFile {
  const { absender, empfaenger, monat, bilanzkreis, anfrage, rolle, abonnement = false } = request;
  const zeilen = await findZuordnungszeilen(reading, request, await reading.knownAt(request.knownAt));
  const antwort = zeilen.length === 0 ? noSupplierAnswer(rolle, abonnement) : undefined;
  const head = {
    art: 'BILANZKREISZUORDNUNGSLISTE',
    absender,
    empfaenger,
    monat,
    bilanzkreis,
    anfrage,
    antwort,
  } as const;
  yield* listFile(reading, head, [zeilen], request, rolle);
}

export async function* korrekturlisteFile(reading: Reading, request: ReconcileRequest & FileOptions): ListFile {
  const knownAt = await reading.knownAt(request.knownAt);
  const reconciliation = await openReconciliation(reading, request, knownAt);
  const {
    absender: empfaenger,
    empfaenger: absender,
    monat,
    zaehlpunkt,
    version,
    listennummer: bezug,
  } = reconciliation.list.values;
  const antwort = reconciliation.ablehnung;
  async function* rounds(): AsyncGenerator<Clearingzeile[]> {
    let count = 0;
    for await (const found of scanAbweichungen(reading, reconciliation, { knownAt, after: '' })) {
      count += found.length;
      yield found.flatMap(correctionsOf);
    }
    if (count > 0 || antwort) return;
    throw new HubError(
      'NO_DIFFERENCES',
      `The list ${bezug} agrees with the hub's data, so there is no Korrekturliste to send.`,
    );
  }
  const head = { art: 'KORREKTURLISTE', absender, empfaenger, monat, zaehlpunkt, version, bezug, antwort } as const;
  yield* listFile(reading, head, rounds(), request);
}

/** A list of which the hub holds no data, such as a Clearingliste DZR or BAS. */
export function givenListFile(reading: Reading, request: Head & FileOptions, entries: readonly Fields[]): ListFile {
  const { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage } = request;
  if (art === 'CLEARINGLISTE_BAS' && entries.length === 0) {
    throw new HubError('DATA_MISSING', 'A Clearingliste BAS needs at least one entry. Add a row to the table.');
  }
  return listFile(reading, { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage }, [entries], request);
}

/** It writes no entry that lacks what the AHB demands. */
async function* listFile(
  reading: Reading,
  head: Head,
  rounds: Rounds,
  options: FileOptions,
  rolle: Rolle = 'NB',
): ListFile {
  const { nummer: listennummer = newNumber(), nachrichtendatum = thisMinute(reading), proNachricht } = options;
  monthIn(head.monat);
  const named: string[] = [];
  let [seen, faulty] = [0, 0];
  async function* checked(): AsyncGenerator<readonly Fields[]> {
    for await (const round of rounds) {
      for (const entry of round) {
        const lacks = lacking(head.art, entry, rolle);
        seen++;
        if (lacks.length > 0 && ++faulty <= MAX_NAMED) named.push(`${nameOf(entry, seen)} needs ${lacks.join(', ')}`);
      }
      if (faulty === 0) yield round;
    }
    if (faulty === 0) return;
    const more = faulty > MAX_NAMED ? `; and ${faulty - MAX_NAMED} more` : '';
    const advice =
      'The hub makes nothing up: give amounts as `mengen` and the versions of profiles as `profilversionen`, and complete the other data.';
    throw new HubError(
      'DATA_MISSING',
      `${faulty} of ${seen} entries cannot be written: ${named.join('; ')}${more}. ${advice}`,
    );
  }
  try {
    yield* writeList({ ...head, listennummer, nachrichtendatum }, checked(), proNachricht);
  } catch (cause) {
    if (!(cause instanceof ListTooLong)) throw cause;
    const limit = LIST_KINDS[head.art].splits ? '99 messages' : 'one message';
    throw new HubError(
      'LIST_TOO_LONG',
      `A ${head.art} may take ${limit}, and this one needs more. Raise proNachricht, or leave it out.`,
    );
  }
}

/** 14 characters, which fit a Vorgangsnummer as well as the reference of an interchange. */
export function newNumber(): string {
  return `L${randomBytes(7).toString('hex').slice(1).toUpperCase()}`;
}

export function thisMinute({ now }: Reading): Instant {
  return now - (now % 60_000);
}

function nameOf({ lokationId, zaehlpunkt, from }: Fields, place: number): string {
  const name = (lokationId ?? zaehlpunkt ?? `entry ${place}`) as string;
  return typeof from === 'number' ? `${name} from ${describeInstant(from)}` : name;
}

/** The supplier sends each record back as it expected it. Of one that it did not expect, it names only the object. */
function correctionsOf({ art, antwort, liste, hub }: Abweichung): Clearingzeile[] {
  if (art === 'FALSCHER_LIEFERANT' || art === 'UEBERZAEHLIG') {
    return liste.map(({ lokationId, marktlokation, tranche, vorgangsnummer }) => ({
      lokationId,
      marktlokation,
      tranche,
      antwort,
      bezug: vorgangsnummer,
    }));
  }
  return hub.map((zeile) => {
    const listed = liste.find((each) => overlaps(periodOf(each), periodOf(zeile))) ?? liste[0];
    const sameProfile = listed && profileCodeOf(listed) === profileCodeOf(zeile);
    const profilversion = zeile.profilversion ?? (sameProfile ? listed.profilversion : undefined);
    // A profile cannot be named without its version, and an entry that is only added may do without one.
    const { standardprofil: _slp, tagesparameterProfil: _tlp, referenzprofil: _reference, ...withoutProfile } = zeile;
    const expected = profilversion || listed ? { ...zeile, profilversion } : withoutProfile;
    return {
      ...expected,
      marktlokation: zeile.marktlokation ?? listed?.marktlokation,
      antwort,
      bezug: listed?.vorgangsnummer,
    };
  });
}
