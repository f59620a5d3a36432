import { positionsOf } from '../../../domain/buendel/positions.js';
import type { Instant } from '../../../domain/period.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { type BuendelPeriod } from '../../../formats/utilmd/write/buendel.js';
import { segment } from '../../../formats/utilmd/write/frame.js';
import type { Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { findStammdatum } from '../../../katalog/stammdaten/index.js';
import type { EnumType, RecordType, Value } from '../../../katalog/value-type.js';
import type { Content } from './content.js';

const PARTNERS = segment('CCI', '', '', 'ZB3');

/** The informative groups of a 55690, which tell the next NB who else deals with each member of the bundle. */
export function informSuccessor(
  { truth, route }: Content,
  { zeitraumId, buendel, kundenanlagen = {} }: BuendelPeriod,
  at: Instant,
): { locations: SegmentDraft[]; groups: SegmentDraft[][]; flaws: Flaw[] } {
  const flaws: Flaw[] = [];
  const find = <T extends Value>(id: string, path: string): T | undefined =>
    truth.valueAt<T>(id, route.recipient, path, at);
  const need = (id: string, path: string): string => {
    const value = find<string>(id, path) ?? truth.valueAt<string>(id, route.sender, path, at - 1);
    if (value === undefined) flaws.push({ path: `${path} of ${id}`, lokationId: id });
    return value ?? '';
  };
  const msb = (id: string, objekttyp: Objekttyp, fields: readonly string[]): SegmentDraft => {
    const type = findStammdatum(objekttyp, 'msbEigenschaft')!.type as RecordType;
    const given = find<Record<string, string>>(id, 'msbEigenschaft');
    const codes = fields.map(
      (field) => (type.fields[field]!.type as EnumType).values[given?.[field] ?? '']?.code ?? '',
    );
    if (codes.includes('')) flaws.push({ path: `msbEigenschaft of ${id}`, lokationId: id });
    return segment('CAV', ['Z91', need(id, 'messstellenbetreiber'), '', ...codes]);
  };
  const group = (qualifier: string, rff: string, id: string, ...rest: SegmentDraft[]): SegmentDraft[] => [
    segment('SEQ', qualifier, zeitraumId),
    segment('RFF', [rff, id]),
    ...rest,
  ];
  const all = (objekttyp: Objekttyp): string[] => [
    ...new Set(
      positionsOf(buendel).flatMap((one) =>
        one.objekttyp === objekttyp && !(one.id in kundenanlagen) ? [one.id] : [],
      ),
    ),
  ];
  const supplier = (id: string): SegmentDraft => segment('CAV', ['Z89', need(id, 'lieferant')]);
  const tranchen = all('MARKTLOKATION').flatMap((malo) =>
    (find<string[]>(malo, 'tranchen') ?? []).map((id) => ({ id, malo })),
  );
  const groups = [
    ...all('NETZLOKATION').map((id) => group('ZD7', 'Z32', id, PARTNERS, msb(id, 'NETZLOKATION', ['art']))),
    ...all('MARKTLOKATION').map((id) =>
      group(
        'Z98',
        'Z18',
        id,
        PARTNERS,
        ...(tranchen.some(({ malo }) => malo === id) ? [] : [supplier(id)]),
        segment('CAV', ['Z90', need(id, 'uebertragungsnetzbetreiber')]),
        ...(find(id, 'messtechnischeEinordnung') === 'KEINE_MESSUNG'
          ? []
          : [msb(id, 'MARKTLOKATION', ['art', 'grundlage'])]),
        segment('CCI', 'Z67', '', need(id, 'paketId')),
      ),
    ),
    ...tranchen.map(({ id, malo }) => group('ZE7', 'Z20', id, segment('RFF', ['Z16', malo]), PARTNERS, supplier(id))),
    ...all('STEUERBARE_RESSOURCE').map((id) =>
      group('ZF1', 'Z38', id, PARTNERS, msb(id, 'STEUERBARE_RESSOURCE', ['art'])),
    ),
    ...all('MESSLOKATION').map((id) =>
      group('ZF3', 'Z19', id, PARTNERS, msb(id, 'MESSLOKATION', ['art', 'grundlage'])),
    ),
  ];
  return { locations: tranchen.map(({ id }) => segment('LOC', LOC.tranche, [id, '', '', zeitraumId])), groups, flaws };
}
