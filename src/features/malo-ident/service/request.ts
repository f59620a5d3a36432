import { z } from 'zod';
import type { Criteria } from '../model/ident.js';
import { DIRECTIONS, idOf, instant, maybe, read, record, some, stichtag, text, wordOf } from './fields.js';
import { writeAnschrift, writeInstant, writeName } from './fields.js';

const optional = maybe(text);

/** Flurstücke and coordinates are not read, as the hub holds none. */
const REQUEST = z.object({
  identificationDateTime: instant.pipe(stichtag),
  energyDirection: wordOf(DIRECTIONS),
  identificationParameterId: record({
    maloId: maybe(idOf('MARKTLOKATION')),
    tranchenIds: some(idOf('TRANCHE')),
    meloIds: some(idOf('MESSLOKATION')),
    meterNumbers: some(text),
    customerNumber: optional,
  }),
  identificationParameterAddress: record({
    name: record({ surnames: optional, firstnames: optional, company: optional }),
    address: record({
      zipCode: maybe(z.union([text, z.int().transform((plz) => String(plz).padStart(5, '0'))])),
      city: optional,
      street: optional,
      houseNumber: maybe(z.union([z.int(), text])),
      houseNumberAddition: optional,
    }),
  }),
});

/** The same limits for criteria in our own words. */
const CRITERIA = z.object({
  at: stichtag,
  energierichtung: z.enum(['VERBRAUCH', 'ERZEUGUNG']),
  marktlokation: maybe(idOf('MARKTLOKATION')),
  tranchen: some(idOf('TRANCHE')),
  messlokationen: some(idOf('MESSLOKATION')),
  geraetenummern: some(text),
  kundennummer: optional,
  name: record({ nachname: optional, vorname: optional, titel: optional, firma: optional }),
  anschrift: record({
    strasse: optional,
    hausnummer: optional,
    postleitzahl: optional,
    ort: optional,
    land: maybe(text.regex(/^[A-Z]{2}$/, 'it must be two capitals, such as DE')),
  }),
});

export function readCriteria(input: unknown): Criteria {
  return read(CRITERIA, input, 'criteria');
}

export function readRequest(body: unknown): Criteria {
  const request = read(REQUEST, body, 'body');
  const { identificationParameterId: ids, identificationParameterAddress: place } = request;
  const { name, address } = place ?? {};
  return {
    at: request.identificationDateTime,
    energierichtung: request.energyDirection,
    marktlokation: ids?.maloId,
    tranchen: ids?.tranchenIds,
    messlokationen: ids?.meloIds,
    geraetenummern: ids?.meterNumbers,
    kundennummer: ids?.customerNumber,
    name: name && { nachname: name.surnames, vorname: name.firstnames, firma: name.company },
    anschrift: address && {
      strasse: address.street,
      hausnummer: [address.houseNumber, address.houseNumberAddition].join(' ').trim(),
      postleitzahl: address.zipCode,
      ort: address.city,
    },
  };
}

export function writeRequest(criteria: Criteria): object {
  return {
    identificationDateTime: writeInstant(criteria.at),
    energyDirection: DIRECTIONS[criteria.energierichtung],
    identificationParameterId: {
      maloId: criteria.marktlokation,
      tranchenIds: criteria.tranchen,
      meloIds: criteria.messlokationen,
      meterNumbers: criteria.geraetenummern,
      customerNumber: criteria.kundennummer,
    },
    identificationParameterAddress: { name: writeName(criteria.name), address: writeAnschrift(criteria.anschrift) },
  };
}
