import { z } from 'zod';
import type { Instant } from '../../../domain/period.js';
import { isOpenEnd } from '../../../domain/time.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { EBD, type IdentData, type IdentObject, type Refusal } from '../model/ident.js';
import { DIRECTIONS, idOf, instant, maybe, mpId, read, text, wordOf } from './fields.js';
import { writeAnschrift, writeInstant, writeName } from './fields.js';

type Holders = IdentObject['zuordnungen'];
type Rolle = Holders[number]['rolle'];

const EINORDNUNGEN = {
  IMS: 'intelligentMeasuringSystem',
  KME_MME: 'conventionalMeasuringSystem',
  KEINE_MESSUNG: 'noMeasurement',
};
// `nonActice` is the service's own spelling.
const EIGENSCHAFTEN = { STANDARD: 'standard', RUHEND: 'nonActice', KUNDENANLAGE: 'customerFacility' };

const PERIOD = {
  executionTimeFrom: instant,
  executionTimeUntil: maybe(instant.transform((end) => (isOpenEnd(end) ? undefined : end))),
};
const listOf = <T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> =>
  maybe(z.array(item)).transform((items) => items ?? []);
const holders = (rolle: Rolle): z.ZodType<Holders> =>
  listOf(
    z.object({ marketPartnerId: mpId, ...PERIOD }).transform((one) => ({
      rolle,
      marktpartnerId: one.marketPartnerId,
      from: one.executionTimeFrom,
      until: one.executionTimeUntil,
    })),
  );

/** The customer's name and the place are not read, so that the hub keeps nothing that an erasure would have to find. */
const POSITIVE = z.object({
  dataMarketLocation: z.object({
    maloId: idOf('MARKTLOKATION'),
    energyDirection: wordOf(DIRECTIONS),
    measurementTechnologyClassification: wordOf(EINORDNUNGEN),
    optionalChangeForecastBasis: z.enum(['possible', 'notPossible']),
    dataMarketLocationProperties: z.array(z.object({ marketLocationProperty: wordOf(EIGENSCHAFTEN), ...PERIOD })),
    dataMarketLocationNetworkOperators: holders('NB'),
    dataMarketLocationTransmissionSystemOperators: holders('UENB'),
    dataMarketLocationMeasuringPointOperators: holders('MSB'),
    dataMarketLocationSuppliers: holders('LF'),
  }),
  dataTranches: listOf(
    z.object({
      tranchenId: idOf('TRANCHE'),
      percent: maybe(z.union([z.number(), z.string().regex(/^\d{1,3}(\.\d{1,3})?$/)]).transform(String)),
      dataTrancheSuppliers: holders('LF'),
    }),
  ),
  dataMeterLocations: listOf(
    z.object({
      meloId: idOf('MESSLOKATION'),
      meterNumber: maybe(text),
      dataMeterLocationMeasuringPointOperators: holders('MSB'),
    }),
  ),
  dataTechnicalResources: listOf(z.object({ trId: idOf('TECHNISCHE_RESSOURCE') })),
  dataControllableResources: listOf(
    z.object({ srId: idOf('STEUERBARE_RESSOURCE'), dataControllableResourceMeasuringPointOperators: holders('MSB') }),
  ),
  dataNetworkLocations: listOf(
    z.object({ neloId: idOf('NETZLOKATION'), dataNetworkLocationMeasuringPointOperators: holders('MSB') }),
  ),
});

const NEGATIVE = z.object({
  decisionTree: z.string().regex(/^E_\d{4}$/),
  responseCode: z.string().regex(/^A[A-Z\d]{2}$/),
  networkOperator: maybe(mpId),
});

export function readNegative(body: unknown): Refusal {
  const { responseCode, networkOperator } = read(NEGATIVE, body, 'body');
  return { code: responseCode, successor: networkOperator };
}

export function writeNegative({ code, successor }: Refusal): object {
  return { decisionTree: EBD, responseCode: code, networkOperator: successor && Number(successor) };
}

export function readPositive(body: unknown): IdentData {
  const { dataMarketLocation: malo, ...rest } = read(POSITIVE, body, 'body');
  const objects = new Map<string, IdentObject>();
  // A MeLo comes once for each of its meters.
  const add = (objekttyp: Objekttyp, lokationId: string, zuordnungen: Holders = []): IdentObject => {
    if (!objects.has(lokationId)) objects.set(lokationId, { lokationId, objekttyp, zuordnungen, geraetenummern: [] });
    return objects.get(lokationId)!;
  };
  add('MARKTLOKATION', malo.maloId, [
    ...malo.dataMarketLocationNetworkOperators,
    ...malo.dataMarketLocationTransmissionSystemOperators,
    ...malo.dataMarketLocationMeasuringPointOperators,
    ...malo.dataMarketLocationSuppliers,
  ]);
  for (const one of rest.dataTranches)
    add('TRANCHE', one.tranchenId, one.dataTrancheSuppliers).tranchengroesse = one.percent;
  for (const one of rest.dataMeterLocations) {
    const melo = add('MESSLOKATION', one.meloId, one.dataMeterLocationMeasuringPointOperators);
    if (one.meterNumber) melo.geraetenummern.push(one.meterNumber);
  }
  for (const one of rest.dataTechnicalResources) add('TECHNISCHE_RESSOURCE', one.trId);
  for (const one of rest.dataControllableResources)
    add('STEUERBARE_RESSOURCE', one.srId, one.dataControllableResourceMeasuringPointOperators);
  for (const one of rest.dataNetworkLocations)
    add('NETZLOKATION', one.neloId, one.dataNetworkLocationMeasuringPointOperators);
  return {
    energierichtung: malo.energyDirection,
    messtechnischeEinordnung: malo.measurementTechnologyClassification,
    prognosegrundlageWaehlbar: malo.optionalChangeForecastBasis === 'possible',
    eigenschaften: malo.dataMarketLocationProperties.map((one) => ({
      eigenschaft: one.marketLocationProperty,
      from: one.executionTimeFrom,
      until: one.executionTimeUntil,
    })),
    objects: [...objects.values()],
  };
}

export function writePositive(data: IdentData): object {
  const malo = data.objects[0]!;
  const each = (objekttyp: Objekttyp, write: (object: IdentObject) => object | object[]): object[] | undefined => {
    const items = data.objects.filter((object) => object.objekttyp === objekttyp).flatMap(write);
    return items.length > 0 ? items : undefined;
  };
  return {
    dataMarketLocation: {
      maloId: malo.lokationId,
      energyDirection: DIRECTIONS[data.energierichtung],
      measurementTechnologyClassification: EINORDNUNGEN[data.messtechnischeEinordnung],
      optionalChangeForecastBasis: data.prognosegrundlageWaehlbar ? 'possible' : 'notPossible',
      dataMarketLocationProperties: data.eigenschaften.map((one) => ({
        marketLocationProperty: EIGENSCHAFTEN[one.eigenschaft],
        ...writePeriod(one),
      })),
      dataMarketLocationNetworkOperators: writeHolders(malo, 'NB'),
      dataMarketLocationTransmissionSystemOperators: writeHolders(malo, 'UENB'),
      dataMarketLocationMeasuringPointOperators: writeHolders(malo, 'MSB'),
      dataMarketLocationSuppliers: writeHolders(malo, 'LF'),
      dataMarketLocationName: writeName(data.name),
      dataMarketLocationAddress: writeAnschrift(data.anschrift),
    },
    dataTranches: each('TRANCHE', (one) => ({
      tranchenId: one.lokationId,
      proportion: one.tranchengroesse ? 'percent' : 'bilateralAgreement',
      percent: one.tranchengroesse && Number(one.tranchengroesse),
      dataTrancheSuppliers: writeHolders(one, 'LF'),
    })),
    dataMeterLocations: each('MESSLOKATION', (one) =>
      (one.geraetenummern.length > 0 ? one.geraetenummern : ['']).map((meterNumber) => ({
        meloId: one.lokationId,
        meterNumber,
        dataMeterLocationMeasuringPointOperators: writeHolders(one, 'MSB'),
      })),
    ),
    dataTechnicalResources: each('TECHNISCHE_RESSOURCE', (one) => ({ trId: one.lokationId })),
    dataControllableResources: each('STEUERBARE_RESSOURCE', (one) => ({
      srId: one.lokationId,
      dataControllableResourceMeasuringPointOperators: writeHolders(one, 'MSB'),
    })),
    dataNetworkLocations: each('NETZLOKATION', (one) => ({
      neloId: one.lokationId,
      dataNetworkLocationMeasuringPointOperators: writeHolders(one, 'MSB'),
    })),
  };
}

function writeHolders({ zuordnungen }: IdentObject, rolle: Rolle): object[] {
  return zuordnungen
    .filter((one) => one.rolle === rolle)
    .map((one) => ({ marketPartnerId: Number(one.marktpartnerId), ...writePeriod(one) }));
}

function writePeriod({ from, until }: { from: Instant; until?: Instant }): object {
  return { executionTimeFrom: writeInstant(from), executionTimeUntil: until && writeInstant(until) };
}
