import { expect } from 'vitest';
import { BILANZIERUNGSGEBIET, BK_A, LF_A, NB, REGELZONE, UENB } from '../support/messages/index.js';
import { OPERATOR_TOKEN, type TestHub } from '../support/server.js';

export const SENT = '2026-01-02T10:00';

/** A MaLo of supplier A on the profile H0, as a push names it. */
export const HOUSEHOLD = {
  lieferant: LF_A,
  energierichtung: 'VERBRAUCH',
  uebertragungsnetzbetreiber: UENB,
  regelzone: REGELZONE,
  bilanzkreis: BK_A,
  bilanzierungsgebiet: BILANZIERUNGSGEBIET,
  zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
  aggregationsverantwortung: 'NB',
  prognosegrundlage: 'PROFILE',
  veranschlagteJahresmenge: { wert: '3000', einheit: 'KWH' },
  standardprofil: { art: 'STANDARDLASTPROFIL', verfahren: 'SYNTHETISCH', code: 'H0' },
};

export const METERED = {
  ...HOUSEHOLD,
  zeitreihentypen: ['LASTGANGSUMME'],
  prognosegrundlage: 'WERTE',
  veranschlagteJahresmenge: null,
  standardprofil: null,
};

/** Each entry holds from its date until the next one's. */
export type History = readonly (readonly [from: string, data: object])[];

let pushes = 0;

/** The NB's push of an object's history. It returns the commit. */
export async function state(hub: TestHub, lokationId: string, history: History, field = 'marktlokation') {
  const zeitscheiben = history.map(([from, data], i) => ({ from, until: history[i + 1]?.[0], [field]: data }));
  const receipt = await hub.push({ sender: NB, vorgangsnummer: `P${++pushes}`, lokationId, zeitscheiben });
  expect(receipt.status, JSON.stringify(receipt.problems)).toBe('APPLIED');
  return receipt.recordedAt as string;
}

/** POST /edifact of what must be taken without a problem. */
export async function send(hub: TestHub, file: string | Uint8Array, token?: string) {
  const { receipts, problems } = await hub.edifact(file, token);
  expect([...problems, ...receipts.flatMap((receipt) => receipt.problems)]).toEqual([]);
  return receipts;
}

/** POST /mabis/NAME. */
export function ask(hub: TestHub, name: string, request: object | string, token = OPERATOR_TOKEN) {
  const body = typeof request === 'string' ? request : JSON.stringify(request);
  return post(hub, name, body, { authorization: `Bearer ${token}` });
}

/** The same with `csv` as the body, and the other fields in the query string as one would type them. */
export function askWithTable(
  hub: TestHub,
  { csv, ...fields }: { csv: string | Uint8Array },
  { name = 'clearingliste.edi', type = 'text/csv' } = {},
) {
  const query = Object.entries(fields).map((field) => field.join('='));
  return post(hub, `${name}?${query.join('&')}`, csv, {
    authorization: `Bearer ${OPERATOR_TOKEN}`,
    'content-type': type,
  });
}

async function post(hub: TestHub, target: string, body: string | Uint8Array, headers: Record<string, string>) {
  const response = await fetch(`${hub.url}/mabis/${target}`, { method: 'POST', headers, body });
  const bytes = Buffer.from(await response.arrayBuffer());
  const error = response.ok ? undefined : JSON.parse(bytes.toString()).errors[0];
  return { status: response.status, bytes, code: error?.extensions.code, message: error?.message };
}

export async function file(hub: TestHub, name: string, request: object, token?: string) {
  const { bytes, message } = await ask(hub, name, request, token);
  expect(message).toBeUndefined();
  return bytes;
}

/** The rows of a CSV without quoted cells, by its headings. */
export function rowsOf(csv: Buffer) {
  const [headings, ...rows] = csv
    .toString()
    .slice(1)
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(';'));
  return rows.map((cells) => Object.fromEntries(headings!.map((heading, i) => [heading, cells[i]])));
}

export const day = (instant: string | null) => instant && instant.slice(0, 10);
