import { BO4E_OBJEKTTYPEN } from '../../bo4e/to-bo4e.js';
import { readDate } from '../../csv/read-date.js';
import { CSV_TYPE } from '../../csv/write-csv.js';
import type { Instant } from '../../domain/period.js';
import { describeInstant, germanDay, isGermanMidnight, startOfGermanDay } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import { bo4eOf, exportBo4e } from '../../hub/formats/export-bo4e.js';
import { exportCsv } from '../../hub/formats/export-csv.js';
import type { Selection } from '../../hub/formats/portfolio-pages.js';
import type { Hub } from '../../hub/hub.js';
import { filterFieldsOf } from '../../hub/read/filter.js';
import { Reading } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import type { Gate } from '../guards/gate.js';
import { JSON_TYPE, type Exchange } from './exchange.js';
import { chooseFrom, Parameters } from './parameters.js';
import { asDownload, sendStream } from './stream.js';

const FILTERS = [...new Set(OBJEKTTYPEN.flatMap(filterFieldsOf))];
const SELECTION = ['at', 'knownAt', 'objekttyp', ...FILTERS];

/** GET /csv: the caller's portfolio at a date. */
export async function getCsv(exchange: Exchange, hub: Hub, gate: Gate): Promise<void> {
  const caller = await exchange.admit(gate);
  const parameters = new Parameters(exchange, [...SELECTION, 'columns']);
  const selection = { ...selectionOf(exchange, parameters, OBJEKTTYPEN), columns: parameters.list('columns') };
  const headers = asDownload(CSV_TYPE, `stammdaten-${describeInstant(selection.at)}.csv`);
  await sendStream(exchange, exportCsv(hub, caller, selection), headers);
}

/** GET /bo4e: with `id` one object, and without it the caller's portfolio. */
export async function getBo4e(exchange: Exchange, hub: Hub, gate: Gate): Promise<void> {
  exchange.allow('GET');
  const caller = await exchange.admit(gate);
  if (new URLSearchParams(exchange.search).has('id')) return getOne(exchange, hub, caller);
  const selection = selectionOf(exchange, new Parameters(exchange, ['id', ...SELECTION]), BO4E_OBJEKTTYPEN);
  await sendStream(exchange, exportBo4e(hub, caller, selection), { 'content-type': JSON_TYPE });
}

async function getOne(exchange: Exchange, hub: Hub, caller: Caller): Promise<void> {
  const parameters = new Parameters(exchange, ['id', 'at', 'knownAt']);
  const [id, at] = [parameters.text('id')!, parameters.read('at', readDay) ?? today()];
  const sight = await new Reading(hub, caller.reader).find(id, at, parameters.instant('knownAt'));
  if (!sight)
    throw new HubError('NOT_FOUND', `You see no object ${quote(id)} at ${describeInstant(at)}. Check ID and date.`);
  const object = await bo4eOf(sight);
  if (!object) throw new HubError('BAD_REQUEST', `${id} is a Tranche, which BO4E does not have. Ask for its MaLo.`);
  exchange.send(200, `${JSON.stringify(object)}\n`);
}

function selectionOf({ response }: Exchange, parameters: Parameters, all: readonly Objekttyp[]): Selection {
  const readTypes = (text: string): Objekttyp[] => [...new Set(text.split(',').map((name) => chooseFrom(all, name)))];
  return {
    at: parameters.read('at', readDay) ?? today(),
    knownAt: parameters.instant('knownAt'),
    objekttypen: parameters.read('objekttyp', readTypes) ?? all,
    filter: Object.fromEntries(FILTERS.map((name) => [name, parameters.text(name)])),
    abandoned: () => response.destroyed,
  };
}

export function readDay(text: string): Instant {
  const instant = readDate(text);
  if (!isGermanMidnight(instant)) throw new Error(`${quote(text)} is not midnight in Germany. Give a date.`);
  return instant;
}

function today(): Instant {
  return startOfGermanDay(germanDay(Date.now()));
}
