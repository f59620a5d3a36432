import { FOREVER } from '../../../domain/period.js';
import { error, warning } from '../../../domain/problem.js';
import type { Claim, LokationRef, MpId, Values, Zeitscheibe } from '../../../domain/statement.js';
import { checkValues } from '../../../domain/value-rules/check-values.js';
import type { ChangePid } from '../../../katalog/pids/change-pids.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { isSegment } from '../segments.js';
import { readValues } from '../values/read-values.js';
import { LOC, LOC_OF, type Vorgang } from '../vorgang.js';
import { readZeitraeume, type Zeitraum } from '../zeitraeume.js';

/** The PIDs whose periods tell a supplier when the object is its own. A 55616 does so only for a consuming MaLo. */
const HINTING = new Set(['55126', '55672', '55619', '55616']);
/** The PIDs whose periods tell the ÜNB when it has a task at the MaLo. */
const TO_UENB = new Set(['55613', '55674', '55688']);
/** The PIDs in which, with the Ergänzung ZZB, the last period without data is the Stilllegung. */
const TELLING_STILLLEGUNG = new Set(['55613', '55674']);
const HANDOVER = '55691';

/** A Stammdatenänderung or Abrechnungsdaten: the values, and what they imply for the roles. */
export function changeClaims(vorgang: Vorgang, change: ChangePid, version: FormatVersion): Claim[] {
  const { pid, recipient, problems } = vorgang;
  const qualifier = LOC_OF[change.objekttypen[0] ?? 'MARKTLOKATION'];
  if (change.optionalLoc && vorgang.mentions.length === 0) {
    const message = `This ${pid} names no object, so it changes no value; the journal keeps it. To have its data applied, send it with LOC+${qualifier}.`;
    problems.push(warning('NO_LOKATION', message, vorgang.segments[0].position));
    return [];
  }
  const main = vorgang.subject(qualifier);
  const inTranchen =
    change.objekttypen.includes('TRANCHE', 1) && (vorgang.hasErgaenzung('ZW5') || vorgang.all(LOC.tranche).length > 0);
  const tranche = inTranchen ? vorgang.subject(LOC.tranche) : undefined;
  const zeitraeume = readZeitraeume(vorgang);
  if (!main || !zeitraeume || (inTranchen && !tranche)) return [];

  // A 55691 has one period, to which its data group does not refer.
  const idOf = ({ id }: Zeitraum): string => (pid === HANDOVER ? '' : id);
  const zeitraumIds = zeitraeume.filter(({ valid }) => valid).map(idOf);
  const periods = new Map(zeitraeume.map((zeitraum) => [idOf(zeitraum), zeitraum]));
  const { decimalMark } = vorgang.header.service;
  // A 55691 names the next NB even where it has no data.
  const withdraws = pid === HANDOVER && zeitraumIds.length === 0;
  const segments = withdraws ? vorgang.segments.filter((each) => !isSegment(each, 'NAD', 'VY')) : vorgang.segments;
  const read = readValues(segments, { pid, version, recipient, zeitraumIds, periods, decimalMark });
  for (const problem of read.problems) problems.push(problem);
  if (!tranche && main.objekttyp !== 'TRANCHE' && read.values.has('TRANCHE')) {
    vorgang.lacks('LOC+Z21, which names the Tranche of its SEQ+Z15');
  }

  const claims: Claim[] = [];
  for (const lokation of tranche ? [main, tranche] : [main]) {
    const isSupplied = lokation === (tranche ?? main);
    const named: Zeitscheibe[] = [];
    const zeitscheiben = zeitraeume.map((zeitraum): Zeitscheibe => {
      const { from, until, position } = zeitraum;
      if (withdraws) return { from, until, values: { paketId: null } };
      if (!zeitraum.valid)
        return { from, until, values: isStilllegung(vorgang, zeitraum, zeitraeume) ? { status: 'STILLGELEGT' } : null };
      const stated = read.values.get(lokation.objekttyp)?.get(idOf(zeitraum)) ?? {};
      for (const problem of checkValues(lokation.objekttyp, stated, position)) problems.push(problem);
      const values = Object.assign(withoutRoles(stated), impliedValues(vorgang, change, lokation, main, inTranchen));
      const { lieferant } = stated;
      const supplier = !isSupplied
        ? undefined
        : typeof lieferant === 'string'
          ? lieferant
          : supplierInvolved(vorgang, change);
      const zeitscheibe = supplier ? { from, until, values, supplier } : { from, until, values };
      if (supplier === lieferant) named.push(zeitscheibe);
      return zeitscheibe;
    });
    claims.push({ kind: 'values', lokation, zeitscheiben });
    if (isSupplied) claims.push(...recipientHint(vorgang, lokation, zeitraeume), ...namedHints(lokation, named));
  }
  if (TO_UENB.has(pid)) {
    claims.push({
      kind: 'uenbTask',
      lokation: main,
      periods: zeitraeume.map(({ from, until, valid }) => ({ from, until, hasTask: valid })),
    });
  }
  return pid === HANDOVER ? [...handover(vorgang, main, zeitraeume), ...claims] : claims;
}

/** The supplier and the next NB have claims of their own. */
function withoutRoles(values: Values): Values {
  const { lieferant: _supplier, netzbetreiber: _successor, ...rest } = values;
  return rest;
}

function isStilllegung(vorgang: Vorgang, zeitraum: Zeitraum, all: readonly Zeitraum[]): boolean {
  return (
    TELLING_STILLLEGUNG.has(vorgang.pid) &&
    vorgang.hasErgaenzung('ZZB') &&
    zeitraum === all.findLast(({ valid }) => !valid)
  );
}

/** What follows from the Vorgang itself, outside its data groups. */
function impliedValues(
  vorgang: Vorgang,
  change: ChangePid,
  { objekttyp }: LokationRef,
  main: LokationRef,
  inTranchen: boolean,
): Values {
  if (change.sender !== 'NB') return {};
  const values: Record<string, string | null> = {};
  // Valid data for a time take back a Stilllegung that an older message of this kind announced for it.
  if (TELLING_STILLLEGUNG.has(vorgang.pid)) values.status = null;
  if (objekttyp === 'TRANCHE' && inTranchen) values.marktlokation = main.id;
  if (objekttyp !== 'MARKTLOKATION') return values;
  if (inTranchen || vorgang.hasErgaenzung('ZW3')) values.energierichtung = 'ERZEUGUNG';
  else if (vorgang.hasErgaenzung('ZW4')) values.energierichtung = 'VERBRAUCH';
  return values;
}

function supplierInvolved({ sender, recipient }: Vorgang, change: ChangePid): MpId | undefined {
  if (change.sender === 'LF') return sender;
  // Some of the NB's PIDs also go to its successor, which the fold tells from a supplier.
  const toSupplier =
    change.recipients.includes('LF') && change.recipients.every((rolle) => rolle === 'LF' || rolle === 'NB');
  return toSupplier ? recipient : undefined;
}

function recipientHint(vorgang: Vorgang, lokation: LokationRef, zeitraeume: readonly Zeitraum[]): Claim[] {
  // For a producing MaLo, a 55616 also goes to the suppliers of its Tranchen.
  if (!HINTING.has(vorgang.pid) || (vorgang.pid === '55616' && vorgang.hasErgaenzung('ZW3'))) return [];
  const periods = zeitraeume.map(({ from, until, valid }) => ({ from, until, yours: valid }));
  return [{ kind: 'hint', lokation, supplier: vorgang.recipient, periods }];
}

/** A hint for each supplier that CAV+Z89 names. */
function namedHints(lokation: LokationRef, zeitscheiben: readonly Zeitscheibe[]): Claim[] {
  return [...new Set(zeitscheiben.flatMap(({ supplier }) => supplier ?? []))].map((supplier) => ({
    kind: 'hint',
    lokation,
    supplier,
    periods: zeitscheiben
      .filter((each) => each.supplier === supplier)
      .map(({ from, until }) => ({ from, until, yours: true })),
  }));
}

/** "Keine Daten" takes a MaLo out of the handover again, and deletes its Paket-ID (AHB Strom 2.2, hint 517). */
function handover(vorgang: Vorgang, lokation: LokationRef, [zeitraum, second]: readonly Zeitraum[]): Claim[] {
  if (second) {
    vorgang.problems.push(
      error(
        'TOO_MANY_PERIODS',
        'A 55691 has one period, which begins on the day of the handover. Leave the others out.',
        second.position,
      ),
    );
  }
  const to = zeitraum?.valid ? vorgang.party('VY', 'the new Netzbetreiber') : vorgang.sender;
  return zeitraum && to ? [{ kind: 'handover', lokation, from: zeitraum.from, until: FOREVER, to }] : [];
}
