// The situations from which many scenarios start.
import * as m from '../support/messages/index.js';
import type { Ids } from './market.js';

export const JAN = '2026-01-01';
export const JUL = '2026-07-01';
export const AUG = '2026-08-01';
export const SEP = '2026-09-01';
export const OCT = '2026-10-01';
export const NOV = '2026-11-01';
export const NEXT_JAN = '2027-01-01';

export const nbTo = (recipient: string, sent: string) => ({ sender: m.NB, recipient, sent });
export const toNb = (sender: string, sent: string) => ({ sender, recipient: m.NB, sent });
export const person = (nachname: string) => ({ nachname, vorname: 'Kim' });

/** Supplier A has the MaLo from January, with BK_A, 3000 kWh and the customer Alt. */
export function supplyOfA({ malo: id, melo }: Ids) {
  return [
    m.bestaetigung({ ...nbTo(m.LF_A, '2025-12-01T10:00'), id, melo, date: JAN }),
    m.bilanzierung({ ...nbTo(m.LF_A, '2025-12-01T10:01'), id, timeline: [[JAN, {}]] }),
    m.maloDaten({ ...nbTo(m.LF_A, '2025-12-01T10:02'), id, timeline: [[JAN, {}]] }),
    m.kundenDaten({ ...toNb(m.LF_A, '2025-12-01T10:03'), id, timeline: [[JAN, { kunde: person('Alt') }]] }),
  ];
}

/** From January the MaLo has one MeLo, at which the MSB runs the meter 1ALT. */
export function meteredFromJanuary({ malo, melo }: Ids) {
  const strukturen = [m.standardStruktur({ malo, melo })];
  return [
    m.buendelAnLf({ ...nbTo(m.LF_A, '2025-12-01T11:00'), timeline: [[JAN, { strukturen }]] }),
    m.meloDaten({ ...nbTo(m.LF_A, '2025-12-01T11:01'), id: melo, timeline: [[JAN, {}]] }),
    m.zaehlerAnNb({
      ...toNb(m.MSB, '2025-12-01T11:02'),
      id: melo,
      timeline: [[JAN, { geraetenummer: '1ALT', fernschaltung: true }]],
    }),
  ];
}
