import { EDGES } from '../../../domain/edges.js';
import type { Instant } from '../../../domain/period.js';
import type { Values } from '../../../domain/statement.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { Records, ValuesOf } from '../dossier/records.js';
import type { Content, Described } from '../utilmd/write-informative.js';

/** The edges from a MaLo to the objects that meter, connect and control it. */
const SERVING = ['netzlokationen', 'technischeRessourcen', 'steuerbareRessourcen', 'messlokationen'] as const;

export const MSB = ['messstellenbetreiber', 'msbEigenschaft'];

/** How a confirmation or a 55013 tells a new supplier who operates the meters. */
export const MSB_CONTENT: Partial<Record<Objekttyp, Content>> = {
  NETZLOKATION: { paths: MSB, like: '55615', naming: ['ZD7'] },
  MARKTLOKATION: { paths: MSB, like: '55616' },
  STEUERBARE_RESSOURCE: { paths: MSB, like: '55618', naming: ['ZF1'] },
  MESSLOKATION: { paths: [...MSB, 'grundzustaendigerMessstellenbetreiber'], like: '55620', naming: ['ZF3'] },
};

/** The objects with their values at an instant, without those that the party does not see then. */
export async function describeAll(
  records: Records,
  objects: readonly { id: string; objekttyp: Objekttyp }[],
  at: Instant,
): Promise<Described[]> {
  const described = await Promise.all(
    [...new Map(objects.map((object) => [object.id, object])).values()].map(async ({ id, objekttyp }) => {
      const values = await records.values(objekttyp, id, at);
      return values ? [{ id, objekttyp, values: values as Values }] : [];
    }),
  );
  return described.flat();
}

export function servingAll(
  records: Records,
  malos: readonly ValuesOf<'MARKTLOKATION'>[],
  at: Instant,
): Promise<Described[]> {
  const objects = SERVING.flatMap((edge) =>
    malos.flatMap((malo) => malo[edge] ?? []).map((id) => ({ id, objekttyp: EDGES.MARKTLOKATION[edge]! })),
  );
  return describeAll(records, objects, at);
}

export function ofType(objects: readonly Described[], objekttyp: Objekttyp): Described[] {
  return objects.filter((object) => object.objekttyp === objekttyp);
}
