import { expect, test } from 'vitest';
import { expectAhbConform } from '../ahb.js';
import { describeWithShared } from '../shared.js';
import * as m from './index.js';

const { NB, LF_A, LF_B, MSB, UENB } = m;
const NEXT_YEAR = '2027-01-01';

test('check characters and German midnights are right', () => {
  expect(m.maloId(7)).toBe('10000000075');
  expect(m.eic('10YDE-RWENET')).toBe('10YDE-RWENET---I');
  expect(['2026-03-29', '2026-03-30', '2026-10-25', '2026-10-26'].map(m.utcDigits)).toEqual([
    '202603282300',
    '202603292200',
    '202610242200',
    '202610252300',
  ]);
});

/** One Vorgang of each kind. */
function samples(sent: string) {
  const ids = m.freshIds();
  const { malo: id, melo, nelo, tr, sr, tranche } = ids;
  const [date, until] = [m.addDays(sent, 10), m.addDays(sent, 20)];
  const toLf = { sender: NB, recipient: LF_A, sent };
  const toNb = { sender: LF_A, recipient: NB, sent };
  const during = <T>(data: T): m.Timeline<T> => [
    [m.addDays(sent, 1), m.KEINE_DATEN],
    [date, data],
    [until, data],
  ];
  const buendel = during({ strukturen: [m.standardStruktur(ids)] });
  const ersatz = m.ersatzversorgung({ ...toLf, id, date });
  const notice = m.abmeldung({ ...toNb, id, date });
  const request = m.anmeldung({ ...toNb, id, date });
  const toConsent = [
    ersatz,
    notice,
    m.abmeldungDurchNb({ ...toLf, id, date }),
    m.anfrageBeendigung({ ...toLf, id, date, successor: LF_B }),
    m.stornierung(notice, sent),
    m.zuordnungErzeugend({ ...toLf, id, date }),
  ];
  const toAnswer = [
    m.bilanzierung({ ...toLf, id, timeline: during({}) }),
    m.bilanzierungAnUenb({ ...toLf, recipient: UENB, id, timeline: during({ lieferant: LF_A }) }),
    m.netznutzung({ ...toLf, id, timeline: during({}) }),
    m.maloDaten({ ...toLf, id, timeline: during({}) }),
    m.meloDaten({ ...toLf, id: melo, timeline: during({}) }),
    m.buendelAnLf({ ...toLf, timeline: buendel }),
    m.kundenDaten({ ...toNb, id, timeline: during({}) }),
    m.kundenDatenAnMsb({ ...toNb, recipient: MSB, id, timeline: during({}) }),
    m.zaehlerAnLf({ ...toLf, sender: MSB, id: melo, timeline: during({ geraetenummer: '1DEM1' }) }),
    ...(m.versionOn(sent) === 'S2.1' ? [m.obisAnLf({ ...toLf, sender: MSB, id, timeline: during({}) })] : []),
  ];
  return [
    request,
    ...[request, notice, ersatz].map((each) => m.ablehnung(each, { sent })),
    ...toConsent.flatMap((each) => [each, m.zustimmung(each, { sent })]),
    ...toAnswer.flatMap((each) => [each, m.rueckmeldung(each, sent)]),
    m.bestaetigung({ ...toLf, id, date, until }),
    m.bestaetigung({ ...toLf, id, date, ruhende: { malos: [m.freshIds().malo], nelo } }),
    m.bestaetigungNeuanlage({ ...toLf, id, date }),
    m.bestaetigungErzeugend({ ...toLf, id, date, tranche: { id: tranche, prozent: 50 } }),
    m.beendigung({ ...toLf, id: tranche, kind: 'tranche', date }),
    m.aufhebung({ ...toLf, id, date }),
    m.beendigungMsb({ ...toLf, recipient: MSB, id: melo, date }),
    m.msbWechsel({ ...toLf, recipient: MSB, id: melo, date }),
    m.netzbetreiberwechsel({ ...toLf, id, date: NEXT_YEAR, to: m.NB_2 }),
    m.netzbetreiberwechsel({ ...toLf, id, date: NEXT_YEAR, to: m.NB_2, withdrawn: true }),
    m.bilanzierungErzeugend({ ...toLf, id, tranche, timeline: during({}) }),
    m.maloDaten({ ...toLf, id, erzeugend: true, timeline: during({}) }),
    m.maloDatenAnMsb({ ...toLf, recipient: MSB, id, timeline: during({}) }),
    m.buendelAnMsb({ ...toLf, recipient: MSB, timeline: buendel }),
    m.neloDaten({ ...toLf, id: nelo, timeline: during({}) }),
    m.srDaten({ ...toLf, id: sr, timeline: during({}) }),
    m.trancheDaten({ ...toLf, id: tranche, timeline: during({}) }),
    m.trDaten({ ...toLf, id: tr, timeline: during({ art: 'PV', kw: '9.8' }) }),
    m.trDaten({ ...toLf, id: tr, timeline: during({ art: 'WAERMEPUMPE', kw: '6.5', sr }) }),
    m.zaehlerAnNb({ ...toNb, sender: MSB, id: melo, timeline: during({ geraetenummer: '1DEM1', zweirichtung: true }) }),
  ];
}

describeWithShared('ahb', 'the builders follow the AHB', () => {
  test.for(['2026-06-01T10:00', '2026-11-02T10:00'].flatMap(samples))('$pid sent on $sent', (vorgang) =>
    expectAhbConform(m.edifact(vorgang)),
  );
});
