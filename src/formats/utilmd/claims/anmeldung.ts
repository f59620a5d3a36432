import { FOREVER } from '../../../domain/period.js';
import type { Claim } from '../../../domain/statement.js';
import { CUSTOMER_CHANGE } from '../../../katalog/pids/zuordnung-pids.js';
import { readDate } from '../read-date.js';
import { findSegment } from '../segments.js';
import { readValues } from '../values/read-values.js';
import { LOC, type Vorgang } from '../vorgang.js';

/**
 * The customer that an Anmeldung names, in the groups of a 55109. A fault here is the NB's to answer, so it never keeps
 * the request out of the journal. The customer of a MaLo that comes to rest is not that of its Kundenanlage.
 */
export function customerClaims(vorgang: Vorgang): Claim[] {
  const { header, head, segments, recipient } = vorgang;
  const { version } = header.type;
  const [malo] = vorgang.all(LOC.malo);
  const start = findSegment(head, 'DTM', '92');
  const from = start && readDate(start, []);
  if (!version || !malo || from === undefined || vorgang.hasErgaenzung('ZAP')) return [];
  const { decimalMark } = header.service;
  const read = readValues(segments, { pid: CUSTOMER_CHANGE, version, recipient, zeitraumIds: [''], decimalMark });
  const values = read.values.get('MARKTLOKATION')?.get('') ?? {};
  const lokation = { id: malo.id, objekttyp: 'MARKTLOKATION' } as const;
  return [{ kind: 'values', lokation, zeitscheiben: [{ from, until: FOREVER, values }] }];
}
