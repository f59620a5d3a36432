// The source of seeds/. `npx vitest run seeds --update` writes the files again.
import * as m from '../support/messages/index.js';
import { BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';

const { NB, LF_A, LF_B, LF_C, MSB, BK_A, BK_B, BK_C, KEINE_DATEN, OBJEKT } = m;

export const WOHNUNG = { malo: m.maloId(1), melo: m.meloId(1) };
export const HAUS = {
  nelo: m.neloId(2),
  melo: m.meloId(2),
  haushalt: m.maloId(2),
  waermepumpe: { malo: m.maloId(3), melo: m.meloId(3), tr: m.trId(3), sr: m.srId(3) },
  pv: { malo: m.maloId(4), tr: m.trId(4) },
};
export const SOLARPARK = { malo: m.maloId(5), melo: m.meloId(5), tranchen: [m.trancheId(1), m.trancheId(2)] as const };

const JANUARY = '2026-01-01';
const MARCH = '2026-03-01';
const JULY = '2026-07-01';
const OCTOBER = '2026-10-01';

const from = <T>(date: string, data: T): m.Timeline<T> => [[date, data]];

/** A change that lies ahead starts the day after its message, with no data until its date. */
const ahead = <T>(sent: string, date: string, data: T): m.Timeline<T> => [
  [m.addDays(sent, 1), KEINE_DATEN],
  [date, data],
];

/** What the NB, the MSB and the supplier tell each other once a supply of the flat is confirmed. */
function flatData(lf: string, day: string, date: string, data: m.Bilanzierung, kunde: m.Person) {
  const { malo, melo } = WOHNUNG;
  const toLf = { sender: NB, recipient: lf, sent: `${day}T12:00` };
  return [
    m.bilanzierung({ ...toLf, id: malo, timeline: ahead(day, date, data) }),
    m.netznutzung({ ...toLf, id: malo, timeline: ahead(day, date, {}) }),
    m.maloDaten({ ...toLf, id: malo, timeline: ahead(day, date, {}) }),
    m.buendelAnLf({ ...toLf, timeline: ahead(day, date, { strukturen: [m.standardStruktur(WOHNUNG)] }) }),
    m.meloDaten({ ...toLf, id: melo, timeline: ahead(day, date, {}) }),
    m.zaehlerAnLf({
      sender: MSB,
      recipient: lf,
      sent: `${day}T14:00`,
      id: melo,
      timeline: ahead(day, date, { geraetenummer: '1DEM0000000001' }),
    }),
    m.kundenDaten({ sender: lf, recipient: NB, sent: `${day}T15:00`, id: malo, timeline: ahead(day, date, { kunde }) }),
  ];
}

function moveIn() {
  const supply = { id: WOHNUNG.malo, melo: WOHNUNG.melo, date: JANUARY, reason: 'E01' };
  const request = m.anmeldung({ sender: LF_A, recipient: NB, sent: '2025-12-15T09:00', ...supply, bilanzkreis: BK_A });
  return [
    request,
    m.bestaetigung({ sender: NB, recipient: LF_A, sent: '2025-12-15T10:00', ...supply, answers: request.nr }),
    ...flatData(LF_A, '2025-12-15', JANUARY, { bilanzkreis: BK_A, jahresmenge: 2400 }, m.CUSTOMER),
  ];
}

function house() {
  const { nelo, melo, haushalt, waermepumpe, pv } = HAUS;
  const day = '2026-02-16';
  const anschrift = { ...m.ADDRESS, strasse: 'Sonnenweg', hausnummer: '7' };
  const resident = { kunde: { nachname: 'Beispiel', vorname: 'Max' }, anschrift };
  const confirmed = { sender: NB, sent: `${day}T10:00`, date: MARCH };
  const to = (recipient: string) => ({ sender: NB, recipient, sent: `${day}T12:00` });
  const then = <T>(data: T) => ahead(day, MARCH, data);
  const entry = [
    { id: nelo, objektcode: OBJEKT.nelo },
    { id: melo, objektcode: OBJEKT.meloBeides },
  ];
  const positionen = [
    ...entry,
    { id: haushalt, objektcode: OBJEKT.maloVerbrauch },
    { id: waermepumpe.melo, objektcode: OBJEKT.meloVerbrauch2 },
    { id: waermepumpe.malo, objektcode: OBJEKT.maloVerbrauch2 },
    { id: waermepumpe.tr, objektcode: OBJEKT.trVerbrauch2 },
    { id: pv.malo, objektcode: OBJEKT.maloErzeugung },
    { id: pv.tr, objektcode: OBJEKT.trErzeugung },
  ];
  const meter = { sender: MSB, recipient: NB, sent: `${day}T14:00` };
  return [
    m.bestaetigungNeuanlage({ ...confirmed, recipient: LF_B, id: haushalt, melo }),
    m.bestaetigungNeuanlage({ ...confirmed, recipient: LF_A, id: waermepumpe.malo, melo: waermepumpe.melo }),
    m.bestaetigungErzeugend({ ...confirmed, recipient: LF_C, id: pv.malo, melo }),
    m.buendelAnMsb({
      ...to(MSB),
      timeline: then({
        strukturen: [{ code: m.STRUKTUR.hinterschaltungMitErzeugung, positionen }],
        steuerbareRessourcen: [waermepumpe.sr],
      }),
    }),
    m.bilanzierung({ ...to(LF_B), id: haushalt, timeline: then({ bilanzkreis: BK_B, jahresmenge: 3800 }) }),
    m.maloDaten({ ...to(LF_B), id: haushalt, timeline: then({ anschrift }) }),
    m.meloDaten({ ...to(LF_B), id: melo, timeline: then({}) }),
    m.neloDaten({ ...to(LF_B), id: nelo, timeline: then({}) }),
    m.bilanzierung({ ...to(LF_A), id: waermepumpe.malo, timeline: then({ bilanzkreis: BK_A, jahresmenge: 5200 }) }),
    m.maloDaten({ ...to(LF_A), id: waermepumpe.malo, timeline: then({ anschrift }) }),
    m.meloDaten({ ...to(LF_A), id: waermepumpe.melo, timeline: then({}) }),
    m.srDaten({ ...to(LF_A), id: waermepumpe.sr, timeline: then({}) }),
    m.trDaten({
      ...to(LF_A),
      id: waermepumpe.tr,
      timeline: then({ art: 'WAERMEPUMPE', kw: '6.5', sr: waermepumpe.sr }),
    }),
    m.bilanzierungErzeugend({ ...to(LF_C), id: pv.malo, timeline: then({ bilanzkreis: BK_C, aggregation: 'UENB' }) }),
    m.maloDaten({ ...to(LF_C), id: pv.malo, erzeugend: true, timeline: then({ anschrift }) }),
    m.trDaten({ ...to(LF_C), id: pv.tr, timeline: then({ art: 'PV', kw: '9.8' }) }),
    m.zaehlerAnNb({
      ...meter,
      id: melo,
      timeline: then({ geraetenummer: '1DEM0000000002', zweirichtung: true, ...resident }),
    }),
    m.zaehlerAnNb({
      ...meter,
      id: waermepumpe.melo,
      timeline: then({ geraetenummer: '1DEM0000000003', fernschaltung: true, ...resident }),
    }),
    m.kundenDaten({
      sender: LF_B,
      recipient: NB,
      sent: `${day}T15:00`,
      id: haushalt,
      timeline: then(resident),
    }),
  ];
}

function supplierSwitch() {
  const { malo: id, melo } = WOHNUNG;
  const request = m.anmeldung({
    sender: LF_B,
    recipient: NB,
    sent: '2026-06-15T08:00',
    id,
    date: JULY,
    bilanzkreis: BK_B,
  });
  const inquiry = m.anfrageBeendigung({
    sender: NB,
    recipient: LF_A,
    sent: '2026-06-15T08:30',
    id,
    date: JULY,
    successor: LF_B,
  });
  return [
    request,
    inquiry,
    m.zustimmung(inquiry, { sent: '2026-06-15T09:00' }),
    m.bestaetigung({
      sender: NB,
      recipient: LF_B,
      sent: '2026-06-15T10:00',
      id,
      melo,
      date: JULY,
      answers: request.nr,
    }),
    m.beendigung({ sender: NB, recipient: LF_A, sent: '2026-06-15T10:00', id, date: JULY }),
    ...flatData(LF_B, '2026-06-15', JULY, { bilanzkreis: BK_B, jahresmenge: 2600 }, m.CUSTOMER),
  ];
}

function solarPark() {
  const { malo: id, melo, tranchen } = SOLARPARK;
  const day = '2026-09-14';
  const anschrift = { ...m.ADDRESS, strasse: 'Am Demofeld', hausnummer: '99' };
  const shares = [
    { lf: LF_B, tranche: tranchen[0], prozent: 60, bilanzkreis: BK_B },
    { lf: LF_C, tranche: tranchen[1], prozent: 40, bilanzkreis: BK_C },
  ];
  return shares.flatMap(({ lf, tranche, prozent, bilanzkreis }) => {
    const toLf = { sender: NB, recipient: lf, sent: `${day}T12:00` };
    return [
      m.bestaetigungErzeugend({
        ...toLf,
        sent: `${day}T10:00`,
        id,
        melo,
        date: OCTOBER,
        tranche: { id: tranche, prozent },
      }),
      m.bilanzierungErzeugend({
        ...toLf,
        id,
        tranche,
        timeline: ahead(day, OCTOBER, { bilanzkreis, aggregation: 'UENB' }),
      }),
      m.maloDaten({
        ...toLf,
        id,
        erzeugend: true,
        timeline: ahead(day, OCTOBER, { anschrift, spannungsebene: 'MITTELSPANNUNG' }),
      }),
      m.trancheDaten({ ...toLf, id: tranche, timeline: ahead(day, OCTOBER, {}) }),
    ];
  });
}

function lateCorrection() {
  const timeline = [...from(MARCH, { bilanzkreis: BK_A, jahresmenge: 2900 }), ...from(JULY, KEINE_DATEN)];
  return [m.bilanzierung({ sender: NB, recipient: LF_A, sent: '2026-10-12T11:00', id: WOHNUNG.malo, timeline })];
}

/** The old supplier's silence is consent, so the Anmeldung is decided and only its answer is still to be sent. */
function openAnmeldung() {
  const supply = { id: HAUS.haushalt, date: '2027-02-01' };
  const ofResident = (segment: string) =>
    segment.replace('Mustermann:Erika', 'Beispiel:Max').replace('Musterweg::1', 'Sonnenweg::7');
  const grant = { lieferant: LF_C, bilanzkreis: BK_C, zeitreihentyp: 'SLS', date: '2027-01-01' };
  return [
    zuordnungsermaechtigung({ sender: BKV, recipient: NB, sent: '2026-10-13T08:00', ...grant }),
    m.anmeldung({ sender: LF_C, recipient: NB, sent: '2026-10-13T09:00', ...supply, bilanzkreis: BK_C }),
    m.anfrageBeendigung({ sender: NB, recipient: LF_B, sent: '2026-10-13T09:30', ...supply, successor: LF_C }),
  ].map((one) => ({ ...one, segments: one.segments.map(ofResident) }));
}

const STORIES = {
  '01-move-in.edi': moveIn(),
  '02-house-with-pv-and-heat-pump.edi': house(),
  '03-supplier-switch.edi': supplierSwitch(),
  '04-solar-park-in-tranchen.edi': solarPark(),
  '05-late-correction.edi': lateCorrection(),
  '06-open-anmeldung.edi': openAnmeldung(),
};

/** Numbers of their own keep the seeds apart from whatever a test sends to a seeded hub. */
function renumbered(file: string, prefix: string) {
  const numbers = [...new Set(file.match(/V\d{7}/g))];
  return file.replace(/V\d{7}/g, (nr) => `${prefix}${String(numbers.indexOf(nr) + 1).padStart(2, '0')}`);
}

export const SEED_FILES = Object.entries(STORIES).map(([name, vorgaenge]) => ({
  name,
  text: renumbered(m.edifact(...vorgaenge).toString('latin1'), `DEMO${name.slice(0, 2)}`),
}));
