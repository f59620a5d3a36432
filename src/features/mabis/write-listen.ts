import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import { noSupplierAnswer } from '../../katalog/mabis/korrekturcodes.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import { findZuordnungszeilen, type ZuordnungsRequest } from './bilanzkreiszuordnungsliste.js';
import { scanClearingzeilen, type ClearingRequest } from './lieferantenclearingliste.js';
import { listFile, requireSender, type FileOptions, type ListFile, type Rolle } from './list-file.js';
import { openReconciliation, scanAbweichungen, type ReconcileRequest } from './reconcile.js';
import { correctionsOf } from './rules/corrections.js';
import { requireSupplierSum } from './zaehlpunkte.js';

export async function* lieferantenclearinglisteFile(
  reading: Reading,
  request: ClearingRequest & FileOptions & { zaehlpunkt: string; version: string; anfrage: string },
): ListFile {
  const { zaehlpunkt, version, anfrage, monat } = request;
  const knownAt = await reading.knownAt(request.knownAt);
  const { absender, empfaenger } = await requireSupplierSum(reading, request, knownAt);
  requireSender(reading, absender);
  const head = { art: 'LIEFERANTENCLEARINGLISTE', absender, empfaenger, monat, zaehlpunkt, version, anfrage } as const;
  yield* listFile(reading, head, scanClearingzeilen(reading, request, { knownAt, after: '' }), request);
}

export async function* bilanzkreiszuordnungslisteFile(
  reading: Reading,
  request: ZuordnungsRequest &
    FileOptions & { absender: string; empfaenger: string; anfrage: string; rolle: Rolle; abonnement?: boolean },
): ListFile {
  const { absender, empfaenger, monat, bilanzkreis, anfrage, rolle, abonnement = false } = request;
  requireSender(reading, absender);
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
  yield* listFile(reading, head, [zeilen], request);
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
  requireSender(reading, absender);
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
