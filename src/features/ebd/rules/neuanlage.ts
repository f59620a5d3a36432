import type { Instant } from '../../../domain/period.js';
import { describeInstant, germanDay } from '../../../domain/time.js';
import { addWerktage, atGermanHour } from '../../../domain/werktage.js';
import { component } from '../../../edifact/segment.js';
import { isSegment } from '../../../formats/utilmd/segments.js';
import { mentionsIn } from '../../../formats/utilmd/vorgang.js';
import { byReceipt, Lacking, maloAt, need, receiptOf, startOf, stepAnswer } from '../dossier/dossier.js';
import type { Dossier, Rule, Rules } from '../dossier/dossier.js';
import {
  askedProdukt,
  askedShare,
  NEW_TRANCHE,
  shareOf,
  zuordnungenAt,
  zuordnungenFrom,
  WHOLE,
} from '../dossier/incumbents.js';
import { judgePakete, requirementsMet, type JudgedPaket } from '../dossier/produktpakete.js';
import { meterKey, type Records } from '../dossier/records.js';
import {
  arrivedBy,
  datumOfDay,
  describeDay,
  faultOfStart,
  keepsFrist,
  LAST_DAY,
  pidIs,
  rulesOn,
  takesPart,
  type Site,
} from './common.js';
import { measuresQuarterHours } from './viertelstunde.js';
import { datum, prozent, type Words } from '../trees/words.js';

const NEUANLAGE_REASONS = ['EINZUG_NEUANLAGE', 'EOG_NEUANLAGE'];
const DIRECT_MARKETING = ['MARKTPRAEMIE', 'OHNE_GESETZLICHE_VERGUETUNG'];
const SEARCH_WERKTAGE = 60;
/**
 * The search ends two hours early, because the refusal is due at midnight and the hub looks at a request only once an
 * hour.
 */
const SEARCH_ENDS_HOUR = 22;
/** The most IDs and Gerätenummern that the hub follows. It looks each of them up again for as long as it searches. */
const MAX_LEADS = 100;

/**
 * The MaLos of the right direction that the request's IDs and Gerätenummern lead to, or the one that a person names.
 * An address does not tell a new flat from its neighbour, so it is left to a person.
 */
async function identify(dossier: Dossier): Promise<Site[]> {
  const { request, records, details } = dossier;
  const start = details.date ?? startOf(dossier);
  const mentions = mentionsIn(request.segments);
  const named = details.marktlokation ?? mentions.find(({ objekttyp }) => objekttyp === 'MARKTLOKATION')?.id;
  const ids = new Set<string>();
  const byMeterAlone = new Set<string>();
  if (named !== undefined && (details.marktlokation || (await records.view(named)))) ids.add(named);
  else {
    const meters = request.segments.filter((segment) => isSegment(segment, 'CAV', 'Z30'));
    const leads = mentions.map(({ id }) => id);
    if (leads.length + meters.length > MAX_LEADS) {
      throw new Lacking(
        `Die Meldung nennt über ${MAX_LEADS} IDs und Gerätenummern. Geben Sie die MaLo an (marktlokation).`,
        `The request has over ${MAX_LEADS} IDs and Gerätenummern. Name the MaLo in marktlokation.`,
      );
    }
    for (const id of leads) for (const malo of await servedBy(records, id, start)) ids.add(malo);
    for (const cav of meters)
      for (const melo of await records.messlokationenWith(component(cav, 0, 3), start))
        for (const malo of await servedBy(records, melo, start)) if (!ids.has(malo)) byMeterAlone.add(malo);
  }
  const postleitzahl = request.text('NAD', 'Z60', 7);
  const sites: Site[] = [];
  for (const id of [...ids, ...byMeterAlone]) {
    const at = await startAt(dossier, id, start);
    const malo = await maloAt(dossier, id, at);
    // Each maker numbers its own meters, so a meter in another town may have the same Gerätenummer.
    const own = malo.anschrift?.postleitzahl;
    if (byMeterAlone.has(id) && postleitzahl && own && own !== postleitzahl) continue;
    if ((malo.energierichtung === 'ERZEUGUNG') === (request.pid === '55601')) sites.push({ id, at, malo });
  }
  if (sites.length === 0 && request.segments.some((segment) => isSegment(segment, 'NAD', 'Z60'))) {
    throw new Lacking(
      'Keine ID oder Gerätenummer führt zu einer MaLo, aber es gibt eine Adresse. Finden Sie eine, geben Sie sie an (marktlokation).',
      'No ID or Gerätenummer leads to a MaLo, but there is an address. If you find one, name it in marktlokation.',
    );
  }
  return sites;
}

async function servedBy(records: Records, id: string, start: Instant): Promise<readonly string[]> {
  const view = await records.view(id);
  const values = view && (await records.values(view.objekttyp, id, await records.nearest(id, start)));
  return values?.marktlokationen ?? [];
}

/**
 * A Neuanlage starts when its MaLo goes into operation (GPKE Teil 2, 2.2.2, step 2). A MaLo that began before the
 * request's day may only have been loaded ahead, so its first day tells nothing.
 */
async function startAt(dossier: Dossier, id: string, start: Instant): Promise<Instant> {
  const { records, details } = dossier;
  const first = await records.nearest(id, 0);
  const isNew = details.date === undefined && germanDay(first) >= germanDay(receiptOf(dossier));
  return isNew ? first : records.nearest(id, start);
}

const participating = (sites: Site[]): Site[] => sites.filter(({ id, malo }) => takesPart(malo, id).answer);
const listed = (sites: Site[]): string => sites.map(({ id }) => id).join(', ');

/** The one MaLo that a Neuanlage is about. */
export async function neuanlageOf(dossier: Dossier): Promise<Site> {
  const sites = await identify(dossier);
  const [site, other] = sites.length > 1 ? participating(sites) : sites;
  return need(
    other ? undefined : site,
    'Der Hub hat keine eindeutige MaLo gefunden. Geben Sie sie an (marktlokation).',
    'The hub has not found one MaLo. Name it in marktlokation.',
  );
}

/** The keys of all that `identify` would follow to this site. */
export async function leadsTo(records: Records, { id, at, malo }: Site): Promise<string[]> {
  const { messlokationen = [], netzlokationen = [], technischeRessourcen = [], steuerbareRessourcen = [] } = malo;
  const melos = await Promise.all(messlokationen.map((melo) => records.values('MESSLOKATION', melo, at)));
  const meters = melos.flatMap((melo) => melo?.zaehler ?? []).map(({ geraetenummer }) => meterKey(geraetenummer));
  return [id, ...messlokationen, ...netzlokationen, ...technischeRessourcen, ...steuerbareRessourcen, ...meters];
}

export async function paketeOfNeuanlage(dossier: Dossier): Promise<JudgedPaket[]> {
  const { id, at } = await neuanlageOf(dossier);
  return judgePakete(dossier, id, at);
}

const found =
  (test: (count: number) => boolean): Rule =>
  async (dossier) => {
    const sites = await identify(dossier);
    return stepAnswer(
      test(sites.length),
      `Gefunden: ${listed(sites) || 'keine'}.`,
      `Found: ${listed(sites) || 'none'}.`,
    );
  };
const foundOne = found((count) => count === 1);
const foundSeveral = found((count) => count > 1);

const oneTakesPart: Rule = async (dossier) => {
  const sites = participating(await identify(dossier));
  return stepAnswer(
    sites.length === 1,
    `Aktiv: ${listed(sites) || 'keine'}.`,
    `Taking part: ${listed(sites) || 'none'}.`,
  );
};

const onSite = rulesOn(neuanlageOf);

const siteTakesPart = onSite(({ id, malo }) => takesPart(malo, id));

const isFirstOperation = onSite(async ({ id }, dossier) => {
  const reasons = (await zuordnungenFrom(dossier, id, 0)).map(({ startReason }) => startReason);
  const other = reasons.find((reason) => reason !== undefined && !NEUANLAGE_REASONS.includes(reason));
  if (other)
    return stepAnswer(
      false,
      `Eine Belieferung von ${id} begann wegen ${other}.`,
      `A supply of ${id} began for ${other}.`,
    );
  if (reasons.includes(undefined))
    throw new Lacking(
      `${id} hatte schon einen Lieferanten, doch der Hub kennt den Grund nicht.`,
      `${id} has had a supplier, but the hub does not know why.`,
    );
  if (reasons.length === 0)
    return stepAnswer(true, `${id} hatte noch nie einen Lieferanten.`, `${id} has never had a supplier.`);
  return stepAnswer(true, `${id} wurde nur als Neuanlage beliefert.`, `${id} has been supplied only as a Neuanlage.`);
});

const hasSupplier = onSite(async ({ id, at }, dossier) => {
  if (dossier.request.ergaenzung === NEW_TRANCHE) {
    const free = WHOLE - (await shareOf(dossier, await zuordnungenAt(dossier, id, at), at));
    return stepAnswer(
      free < WHOLE && free < askedShare(dossier),
      `Von ${id} sind ${prozent(free)} frei.`,
      `${free / 100}% of ${id} are free.`,
    );
  }
  const [zuordnung] = await zuordnungenFrom(dossier, id, at);
  if (!zuordnung) return stepAnswer(false, `${id} hat keinen.`, `${id} has none.`);
  return stepAnswer(
    true,
    `${zuordnung.party} beliefert sie ab dem ${datum(zuordnung.from)}.`,
    `${zuordnung.party} is, from ${describeInstant(zuordnung.from)}.`,
  );
});

const isInOwnGrid = onSite(async ({ id }, dossier) => {
  const { until } = (await dossier.records.view(id))!.access.at(-1)!;
  const holds = (at: Instant): boolean => at < until;
  if (holds(dossier.request.known) && holds(receiptOf(dossier)))
    return stepAnswer(true, `${id} liegt im Netz des NB.`, `The NB holds ${id}.`);
  return byReceipt(dossier, holds, [
    `${id} lag bis zum ${datum(until)} im Netz des NB.`,
    `The NB held ${id} until ${describeInstant(until)}.`,
  ]);
});

const requirements: Rule = async (dossier) => requirementsMet(await paketeOfNeuanlage(dossier));

const searchIsOver: Rule = (dossier) => {
  const lastDayAfter = (received: Instant): number => addWerktage(germanDay(received), SEARCH_WERKTAGE);
  const last = lastDayAfter(receiptOf(dossier));
  const frist: Words = [
    `Gesucht wird dann bis zum ${datumOfDay(last)}.`,
    `The search then goes on until ${describeDay(last)}.`,
  ];
  return byReceipt(dossier, (at) => dossier.now >= atGermanHour(lastDayAfter(at), SEARCH_ENDS_HOUR), frist);
};

/** E_0608, by which the NB answers the Anmeldung of a Neuanlage. */
export const NEUANLAGE_PRUEFEN: Rules = {
  10: pidIs('55600'),
  20: (dossier) => arrivedBy(dossier, LAST_DAY.usual(startOf(dossier))),
  30: foundOne,
  40: siteTakesPart,
  50: foundSeveral,
  55: oneTakesPart,
  60: isFirstOperation,
  70: hasSupplier,
  80: isInOwnGrid,
  90: requirements,
  110: searchIsOver,
  130: onSite(faultOfStart),
  500: (dossier) => {
    const form = askedProdukt(dossier, 'VERAEUSSERUNGSFORM')?.eigenschaft;
    const direct = form === undefined ? undefined : DIRECT_MARKETING.includes(form);
    return keepsFrist(dossier, startOf(dossier), direct, [
      'Diese gilt bei Direktvermarktung.',
      'That holds for Direktvermarktung.',
    ]);
  },
  510: foundOne,
  520: siteTakesPart,
  530: foundSeveral,
  535: oneTakesPart,
  540: isFirstOperation,
  545: onSite(({ id, at }, dossier) => measuresQuarterHours(dossier, id, at)),
  550: hasSupplier,
  560: isInOwnGrid,
  570: requirements,
  590: searchIsOver,
  610: onSite(faultOfStart),
};
