import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant, isGermanMidnight } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { checkValues } from '../../domain/value-rules/check-values.js';
import { quote } from '../../edifact/problem.js';
import type { Caller } from '../../hub/caller.js';
import { onRecord } from '../../hub/change-sets/acts.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { actingParty, requireRolle } from '../clearing/acting.js';
import type { ValuesOf } from '../ebd/dossier/records.js';
import type { Area } from './store/gap.js';
import { findNamings } from './store/gaps.js';
import { wakeGapsOf } from './store/looks.js';

const MAX_AREAS = 200;
const MAX_POSTLEITZAHLEN = 10_000;

const UPSERT = `
  insert into grundversorger values ($1, $2, $3) on conflict (netzbetreiber) do update set areas = excluded.areas`;

/** The narrowest area that holds a MaLo on a day, and of those the newest. */
export function areaOf(areas: readonly Area[], malo: ValuesOf<'MARKTLOKATION'>, at: Instant): Area | undefined {
  const begun = areas.filter(({ from }) => from <= at).sort((a, b) => b.from - a.from);
  const [postleitzahl, gebiet] = [malo.anschrift?.postleitzahl, malo.bilanzierungsgebiet];
  // A MaLo without a postcode or Bilanzierungsgebiet may lie in an area that goes by it, so no wider area is assumed.
  if (!postleitzahl && begun.some((area) => area.postleitzahlen)) return undefined;
  const byPostcode = begun.find((area) => area.postleitzahlen?.includes(postleitzahl!));
  if (byPostcode || (!gebiet && begun.some((area) => area.bilanzierungsgebiet))) return byPostcode;
  return (
    begun.find((area) => gebiet && area.bilanzierungsgebiet === gebiet) ??
    begun.find((area) => !area.postleitzahlen && !area.bilanzierungsgebiet)
  );
}

export async function readAreas(hub: Hub, { reader }: Caller, named?: MpId | null): Promise<Area[]> {
  const netzbetreiber = named ?? reader;
  if (netzbetreiber === OPERATOR || checkMpId(netzbetreiber)) throw badInput("netzbetreiber: Give an NB's MP-ID.");
  if (reader !== OPERATOR && reader !== netzbetreiber)
    throw new HubError('FORBIDDEN', `Only ${netzbetreiber} and the operator may see whom it has named.`);
  return (await findNamings(hub.database, [netzbetreiber]))[0]?.areas ?? [];
}

/** Replaces all areas of an NB, and has its gaps looked at again. */
export async function setAreas(
  hub: Hub,
  caller: Caller,
  named: MpId | null | undefined,
  areas: Area[],
): Promise<Area[]> {
  const netzbetreiber = actingParty(caller, named, 'netzbetreiber');
  requireRolle(caller, ['NB'], '55013');
  checkAreas(netzbetreiber, areas);
  const details = areas.map(describe).join('; ') || 'none';
  await onRecord(hub, caller, { kind: 'GRUNDVERSORGER_SET', about: netzbetreiber, details }, async (manager) => ({
    raw: await manager.query(UPSERT, [netzbetreiber, Date.now(), JSON.stringify(areas)]),
  }));
  await wakeGapsOf(hub.database, [netzbetreiber]);
  return areas;
}

function placesOf({ postleitzahlen, bilanzierungsgebiet }: Area): string[] {
  return postleitzahlen ?? [bilanzierungsgebiet ?? 'the whole grid'];
}

function describe(area: Area): string {
  return `${area.lieferant} with ${area.bilanzkreis} from ${describeInstant(area.from)} in ${placesOf(area).join(', ')}`;
}

function checkAreas(netzbetreiber: MpId, areas: readonly Area[]): void {
  if (areas.length > MAX_AREAS || areas.flatMap(placesOf).length > MAX_POSTLEITZAHLEN)
    throw badInput(`areas: Give at most ${MAX_AREAS}, with at most ${MAX_POSTLEITZAHLEN} postcodes in all.`);
  const taken = new Set<string>();
  for (const [index, area] of areas.entries()) {
    const { lieferant, from, postleitzahlen, bilanzierungsgebiet } = area;
    const check = (field: keyof Area, fault: string | false | null | undefined): void => {
      if (fault) throw badInput(`areas[${index}].${field}: ${fault}`);
    };
    check('lieferant', checkMpId(lieferant)?.message);
    check('lieferant', lieferant === netzbetreiber && "This is the NB's own MP-ID. Give the supplier's.");
    check('from', !isGermanMidnight(from) && 'Give a day, such as 2026-07-01.');
    for (const field of ['bilanzkreis', 'bilanzierungsgebiet'] as const) {
      const eic = area[field];
      if (typeof eic !== 'string') continue;
      check(field, !/^[0-9A-Z-]{16}$/.test(eic) && `${quote(eic)} is no EIC of 16 capitals, digits and hyphens.`);
      check(field, checkValues('MARKTLOKATION', { [field]: eic })[0]?.message);
    }
    check('postleitzahlen', postleitzahlen && bilanzierungsgebiet && 'Give these or a bilanzierungsgebiet, not both.');
    check('postleitzahlen', postleitzahlen?.length === 0 && 'Give one at least, or leave it out for the whole grid.');
    for (const one of postleitzahlen ?? [])
      check('postleitzahlen', !/^\d{5}$/.test(one) && `${quote(one)} is not five digits. Keep a leading zero.`);
    for (const place of new Set(placesOf(area))) {
      check('from', taken.has(`${place} ${from}`) && `An earlier entry has ${place} from the same day.`);
      taken.add(`${place} ${from}`);
    }
  }
}
