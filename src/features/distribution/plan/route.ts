import { flatMap } from '../../../domain/groups.js';
import type { ObjectState } from '../../../domain/state.js';
import type { LokationRef, MpId } from '../../../domain/statement.js';
import type { Told } from '../../../domain/told/told.js';
import { FUNKTIONEN, OBJEKTTYPEN, ROLLE_OF, type Funktion, type Marktrolle } from '../../../katalog/market.js';
import { CHANGE_PIDS, type ChangePid } from '../../../katalog/pids/change-pids.js';
import { STAMMDATEN } from '../../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../../katalog/stammdatum.js';
import type { FormatVersion } from '../../../katalog/versions.js';

/** One series of Vorgänge: what one party tells another about one object with one PID. */
export interface Route {
  use: Use;
  sender: MpId;
  recipient: MpId;
  /** The object that the Vorgänge are about: for Abrechnungsdaten of a Tranche the Tranche, and for a bundle one of its MaLos. */
  subject: LokationRef;
  /** The subject's Zuordnungen. An Anmeldung has told the NB of its customer only for the Zuordnung that it led to. */
  zuordnungen?: ObjectState['zuordnungen'];
  /** The order that a 55553 is about. */
  order?: string;
  /** Marks a copy of a route that sends nothing, and only lists what no Vorgang can correct after a retraction. */
  uncorrectable?: true;
}

/** A change PID, with who sends and who gets it. */
export interface Use extends ChangePid {
  carried: readonly Stammdatum[];
  senders: readonly Funktion[];
  receivers: readonly Funktion[];
}

export const HANDOVER = '55691';
export const BUENDEL_TO_SUPPLIER = '55175';
export const BUENDEL_TO_SUCCESSOR = '55690';
export const BILLING_TO_UENB = ['55613', '55674'];

/** The PIDs that go to the supplier of one direction only, as the Abrechnungsdaten have a PID for each direction. */
const ONLY_TO: Readonly<Record<string, Funktion>> = {
  55126: 'LF_VERBRAUCHEND',
  55218: 'LF_VERBRAUCHEND',
  55672: 'LF_ERZEUGEND',
};

function useOf(change: ChangePid): Use {
  const carried = STAMMDATEN.filter(({ pids }) => pids.includes(change.pid));
  const among = (rollen: readonly Marktrolle[], side: 'verantwortlich' | 'berechtigt'): Funktion[] =>
    FUNKTIONEN.filter(
      (funktion) =>
        rollen.includes(ROLLE_OF[funktion]) &&
        (carried.length === 0 || change.pid === HANDOVER || carried.some((one) => one[side].includes(funktion))),
    );
  const only = change.weitererMsb ? 'WEITERER_MSB' : ONLY_TO[change.pid];
  return {
    ...change,
    carried,
    senders: among([change.sender], 'verantwortlich'),
    receivers: only ? [only] : among(change.recipients, 'berechtigt'),
  };
}

/** Whether a PID tells of a whole bundle, so that one Vorgang serves the routes of all its MaLos. */
export function tellsWholeBuendel({ kind, pid }: Use): boolean {
  return kind === 'buendel' && pid !== BUENDEL_TO_SUPPLIER;
}

/** The PIDs that the hub distributes. */
const USES: readonly Use[] = [...CHANGE_PIDS.values()].filter(({ kind }) => kind !== 'recorded').map(useOf);

export const USES_ABOUT = new Map(
  OBJEKTTYPEN.map((objekttyp) => [
    objekttyp,
    USES.filter((use) =>
      use.kind === 'buendel' ? objekttyp === 'MARKTLOKATION' : use.objekttypen.includes(objekttyp),
    ),
  ]),
);

/** Every route on which a sender may owe something about an object, or have to take something back. */
export function routesOf(object: ObjectState, sender: MpId, told: Told): Route[] {
  const { id, objekttyp, grants, zuordnungen } = object;
  const former = told.recipientsOf(id, sender);
  const parties = [...new Set([...Object.keys(grants), ...former])].filter((party) => party !== sender).sort();
  const subject = { id, objekttyp };
  return flatMap(USES_ABOUT.get(objekttyp)!, (use) => {
    // A sender that has no role at any time owes nothing. What it must take back is left to `Corrections`.
    if (!everHolds(object, sender, use.senders)) return [];
    const recipients = parties.filter((party) => former.has(party) || everHolds(object, party, use.receivers));
    return flatMap(recipients, (recipient): Route | Route[] =>
      use.carried[0]?.perOrder
        ? ordersOf(object, use, recipient).map((order) => ({ use, sender, recipient, subject, order }))
        : { use, sender, recipient, subject, zuordnungen },
    );
  });
}

export function everHolds({ grants }: ObjectState, party: MpId, funktionen: readonly Funktion[]): boolean {
  return (
    Object.hasOwn(grants, party) &&
    grants[party]!.some((grant) => grant.funktionen.some((one) => funktionen.includes(one)))
  );
}

/** Whether the AHB asks a route's Vorgang for a data group even where no period has data. */
export function needsData({ use, order }: Route, version: FormatVersion): boolean {
  return use.kind === 'buendel' || order !== undefined || use.needsData.includes(version);
}

function ordersOf({ tracks }: ObjectState, { carried }: Use, recipient: MpId): string[] {
  const keys = carried.flatMap(({ path }) => (tracks[path] ?? []).flatMap(({ value }) => Object.keys(value)));
  const prefix = `${recipient}/`;
  return [...new Set(keys)].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}
