import type { AnswerClaim, MabisClaim, SwitchClaim } from '../../../domain/mabis-claim.js';
import { mabisKey, type Identity } from '../../../domain/mabis-keys.js';
import type { Instant } from '../../../domain/period.js';
import { error, warning } from '../../../domain/problem.js';
import { checkEic } from '../../../domain/value-rules/eic.js';
import { quote } from '../../../edifact/problem.js';
import { component } from '../../../edifact/segment.js';
import { ZAEHLPUNKT_PATTERN, ZAEHLPUNKT_SHAPE } from '../../../katalog/mabis/common.js';
import { ZAEHLPUNKT_CONSENTS } from '../../../katalog/mabis/index.js';
import {
  BILANZKREISTREUE_FORM,
  ERMAECHTIGUNG_FORM,
  PROFILDEFINITION_FORM,
  ZAEHLPUNKT_FORM,
  ZAEHLPUNKT_ID_FORM,
  profileCodeOf,
} from '../../../katalog/mabis/objects.js';
import type { MabisTyp } from '../../../katalog/market.js';
import type { RecordValue } from '../../../katalog/value-type.js';
import { opensList, readMonth } from '../list-header.js';
import { dataGroupsOf, findSegment, isSegment } from '../segments.js';
import { LOC, type Vorgang } from '../vorgang.js';
import { readZeitraeume } from '../zeitraeume.js';
import { readForm } from './read-form.js';

/** What each use case says of a MaBiS object. */
export const OBJECT_CLAIMS: ReadonlyMap<string, (vorgang: Vorgang) => MabisClaim | undefined> = new Map([
  ['55062', (vorgang) => zaehlpunkt(vorgang, true)],
  ['55063', (vorgang) => zaehlpunkt(vorgang, false)],
  ['55064', zaehlpunktAnswer],
  ['55071', (vorgang) => ermaechtigung(vorgang, true)],
  ['55072', (vorgang) => ermaechtigung(vorgang, false)],
  ['55073', profildefinition],
  ['55670', bilanzkreistreue],
  ['55671', bilanzkreistreueAnswer],
]);

function zaehlpunkt(vorgang: Vorgang, aktiv: boolean): MabisClaim | undefined {
  const parties = { absender: vorgang.sender, empfaenger: vorgang.recipient };
  const fields = readForm(vorgang, aktiv ? ZAEHLPUNKT_FORM : ZAEHLPUNKT_ID_FORM, parties);
  if (fields && !ZAEHLPUNKT_PATTERN.test(fields.zaehlpunkt as string)) {
    const message = `${quote(fields.zaehlpunkt as string)} is no Zählpunktbezeichnung, which has ${ZAEHLPUNKT_SHAPE}.`;
    vorgang.problems.push(error('INVALID_ID', message, findSegment(vorgang.head, 'LOC', 'Z15')?.position));
  }
  return toggle(vorgang, 'MABIS_ZAEHLPUNKT', fields, aktiv);
}

function ermaechtigung(vorgang: Vorgang, aktiv: boolean): MabisClaim | undefined {
  const parties = { bilanzkreisverantwortlicher: vorgang.sender, netzbetreiber: vorgang.recipient };
  const fields = readForm(vorgang, ERMAECHTIGUNG_FORM, parties);
  const claim = toggle(vorgang, 'ZUORDNUNGSERMAECHTIGUNG', fields, aktiv);
  return claim && { ...claim, third: fields!.lieferant as string };
}

function toggle(
  vorgang: Vorgang,
  typ: MabisTyp,
  fields: RecordValue | undefined,
  aktiv: boolean,
): SwitchClaim | undefined {
  const date = aktiv ? vorgang.date('158', 'the Bilanzierungsbeginn') : vorgang.endDate('159', 'the Bilanzierungsende');
  if (!fields || date === undefined) return undefined;
  return switchOf(vorgang, typ, fields, date, aktiv ? { ...fields, aktiv } : undefined);
}

function switchOf(
  vorgang: Vorgang,
  typ: MabisTyp,
  identity: RecordValue,
  date: Instant,
  values?: RecordValue,
): SwitchClaim {
  warnOfEics(vorgang, identity);
  return { kind: 'mabis', typ, key: mabisKey(typ, identity), step: 'switch', date, ...(values && { values }) };
}

function profildefinition(vorgang: Vorgang): MabisClaim | undefined {
  if (opensList(vorgang.segments[0])) return undefined;
  const month = readMonth(vorgang.header, vorgang.problems);
  const fields = readForm(vorgang, PROFILDEFINITION_FORM, { netzbetreiber: vorgang.sender });
  if (!fields || !month) return undefined;
  const code = profileCodeOf(fields);
  if (!code) return vorgang.lacks('CAV under CCI+Z02, Z03, Z04 or Z05, which gives the code of its profile');
  const values = { ...fields, code };
  return switchOf(vorgang, 'PROFILDEFINITION', values, month.from, values);
}

function bilanzkreistreue(vorgang: Vorgang): MabisClaim | undefined {
  const marktlokation = vorgang.subject(LOC.malo)?.id;
  const zeitraeume = readZeitraeume(vorgang);
  if (!marktlokation || !zeitraeume) return undefined;
  const identity = { marktlokation, netzbetreiber: vorgang.sender, uebertragungsnetzbetreiber: vorgang.recipient };
  // SEQ+Z98 only informs.
  const groups = dataGroupsOf(vorgang.segments).filter(({ seq }) => component(seq, 0) !== 'Z98');
  const stray = groups.find(({ seq }) => !zeitraeume.some(({ id, valid }) => valid && id === component(seq, 1)));
  if (stray) {
    const message = `${quote(stray.seq.text)} refers to no Verwendungszeitraum with valid data. Give it the Zeitraum-ID of an RFF+Z49.`;
    vorgang.problems.push(error('UNKNOWN_ZEITRAUM', message, stray.seq.position));
  }
  const periods = zeitraeume.map(({ id, from, until, valid }) => {
    const own = groups.filter(({ seq }) => component(seq, 1) === id);
    const fields = (valid && readForm(vorgang, BILANZKREISTREUE_FORM, {}, own)) || {};
    warnOfEics(vorgang, fields);
    return { id, from, until, values: { ...identity, ...fields, aktiv: valid } };
  });
  return {
    kind: 'mabis',
    typ: 'BILANZKREISTREUE',
    key: mabisKey('BILANZKREISTREUE', identity),
    step: 'periods',
    periods,
  };
}

function zaehlpunktAnswer(vorgang: Vorgang): MabisClaim | undefined {
  const fields = readForm(vorgang, ZAEHLPUNKT_ID_FORM, { absender: vorgang.recipient, empfaenger: vorgang.sender });
  const claim = fields && answer(vorgang, 'MABIS_ZAEHLPUNKT', fields);
  if (!claim) return undefined;
  const { ebd } = claim.antworten[0]!;
  const consent = ZAEHLPUNKT_CONSENTS.get(ebd);
  if (consent) return claim.antworten.every(({ code }) => code === consent) ? claim : { ...claim, refuses: true };
  const message = `${quote(ebd)} is no decision tree of a 55064, so the hub cannot tell whether this consents. It refuses nothing.`;
  vorgang.problems.push(warning('UNKNOWN_EBD', message, findSegment(vorgang.head, 'STS', 'E01')?.position));
  return claim;
}

function bilanzkreistreueAnswer(vorgang: Vorgang): MabisClaim | undefined {
  const marktlokation = vorgang.subject(LOC.malo)?.id;
  const identity = { marktlokation, netzbetreiber: vorgang.recipient, uebertragungsnetzbetreiber: vorgang.sender };
  return marktlokation ? answer(vorgang, 'BILANZKREISTREUE', identity) : undefined;
}

function answer(vorgang: Vorgang, typ: MabisTyp, identity: Identity): AnswerClaim | undefined {
  const antworten = vorgang.head
    .filter((segment) => isSegment(segment, 'STS', 'E01') && component(segment, 2) !== '')
    .map((sts) => {
      const zeitraumId = typ === 'BILANZKREISTREUE' && component(sts, 2, 3);
      return { code: component(sts, 2), ebd: component(sts, 2, 1), ...(zeitraumId && { zeitraumId }) };
    });
  if (antworten.length === 0) return vorgang.lacks('STS+E01, which gives the answer');
  if (!findSegment(vorgang.head, 'RFF', 'TN')) return vorgang.lacks('RFF+TN, which names what it answers');
  return { kind: 'mabis', typ, key: mabisKey(typ, identity), step: 'answer', antworten };
}

function warnOfEics({ problems, segments }: Vorgang, fields: RecordValue): void {
  for (const field of ['regelzone', 'bilanzkreis', 'bilanzierungsgebiet', 'bilanzierungsgebiete']) {
    for (const eic of [fields[field] ?? []].flat() as string[]) {
      problems.push(...checkEic(eic, field).map((problem) => ({ ...problem, segment: segments[0].position })));
    }
  }
}
