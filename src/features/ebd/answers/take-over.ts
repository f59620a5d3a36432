import { FOREVER, type Instant } from '../../../domain/period.js';
import type { ProduktName } from '../../../katalog/produkte.js';
import { stammdatenOf } from '../../../katalog/stammdaten/index.js';
import type { Value } from '../../../katalog/value-type.js';
import type { Dossier } from '../dossier/dossier.js';
import { produktIn, type JudgedPaket, type JudgedProdukt } from '../dossier/produktpakete.js';
import type { Records, ValuesOf } from '../dossier/records.js';
import type { Plan } from './plan.js';

type DraftValues = Record<string, Value | undefined>;

export interface Granted {
  paket: JudgedPaket;
  marktlokation: string;
  /** The Tranche that the Zuordnung is to, if any: its ID, and for a new Tranche its basis and size. */
  tranche?: { id: string; values?: DraftValues };
  from: Instant;
  until?: Instant;
}

/**
 * The NB's Stammdaten that belong to one supply and can be carried into the next. The new supplier names its own
 * Bilanzkreis, and what is sent only on a change refers to the time before.
 */
const BILLING_DATA = stammdatenOf('MARKTLOKATION')
  .filter(({ perSupply, verantwortlich, onlyOnChange }) => perSupply && verantwortlich.includes('NB') && !onlyOnChange)
  .map(({ path }) => path)
  .filter((path) => path !== 'bilanzkreis');

/**
 * What the confirmed Produktpaket says becomes the NB's Stammdaten of the new Zuordnung, so that its Abrechnungsdaten
 * can follow. The Prognosegrundlage and the Netzentgelte are left to the NB, as more must change with them.
 */
export async function takeOver(dossier: Dossier, granted: Granted, plan: Plan): Promise<void> {
  const { paket, marktlokation, tranche, from } = granted;
  const until = await endToPush(dossier.records, marktlokation, granted.until);
  const met = (name: ProduktName): JudgedProdukt | undefined => {
    const produkt = produktIn(paket, name);
    // Where a person has found that the Produktpaket can be met, that holds for all that it cannot do without.
    return (produkt?.feasible ?? paket.vollumfaenglich) ? produkt : undefined;
  };
  const ofZuordnung: DraftValues = {
    bilanzkreis: produktIn(paket, 'BILANZKREIS')?.wert,
    verguetungsempfaenger: met('VERGUETUNGSEMPFAENGER')?.eigenschaft,
  };
  const ofMalo: DraftValues = { veraeusserungsform: met('VERAEUSSERUNGSFORM')?.eigenschaft };
  if (!tranche) {
    const before = dossier.details.keepBillingData ? await billingDataBefore(dossier.records, marktlokation, from) : {};
    const prognose = met('JAHRESVERBRAUCHSPROGNOSE')?.wert;
    const netznutzung = given({
      ...(before.netznutzung as DraftValues | undefined),
      ...given({
        vertragMit: met('NETZNUTZUNGSVERTRAG')?.eigenschaft,
        zahler: met('ZAHLER_DER_NETZNUTZUNG')?.eigenschaft,
      }),
    });
    const asked = {
      veranschlagteJahresmenge: prognose && { wert: prognose, einheit: 'KWH' },
      netznutzung,
      ...ofZuordnung,
    };
    Object.assign(ofMalo, before, given(asked));
  }
  const [trancheValues, maloValues] = [tranche && given({ ...tranche.values, ...ofZuordnung }), given(ofMalo)];
  if (trancheValues)
    plan.pushes.push({ lokationId: tranche!.id, zeitscheiben: [{ from, until, tranche: trancheValues }] });
  if (maloValues)
    plan.pushes.push({ lokationId: marktlokation, zeitscheiben: [{ from, until, marktlokation: maloValues }] });
}

/**
 * The end for the NB's push of a supply's values. The supply runs on across a handover, where the NB may name no day,
 * so the end is then left open.
 */
export async function endToPush(records: Records, id: string, end = FOREVER): Promise<Instant | undefined> {
  return end < FOREVER && (await records.values('MARKTLOKATION', id, end)) ? end : undefined;
}

/**
 * Takes each datum as the NB has it for the start, even without a supplier there, or else from the last supply that had
 * it.
 */
export async function billingDataBefore(records: Records, id: string, from: Instant): Promise<DraftValues> {
  const lastDays = (await records.zuordnungen(id)).map(({ until }) => until - 1).filter((at) => at < from);
  const fields: DraftValues = {};
  for (const at of [...lastDays, from]) {
    const malo = await records.values('MARKTLOKATION', id, at);
    for (const path of BILLING_DATA)
      fields[path] = (malo?.[path as keyof ValuesOf<'MARKTLOKATION'>] as Value) ?? fields[path];
  }
  return given(fields) ?? {};
}

/** The fields that have a value, or undefined where none has. */
function given(fields: DraftValues): Record<string, Value> | undefined {
  const entries = Object.entries(fields).filter((entry): entry is [string, Value] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
