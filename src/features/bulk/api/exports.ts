import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit, searchOf } from '../../../api/server/admit.js';
import { chooseFrom, Parameters } from '../../../api/server/parameters.js';
import { asDownload, JSON_TYPE, sendStream } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import { describeInstant, germanDay, isGermanMidnight, periodEnd, startOfGermanDay } from '../../../domain/time.js';
import { quote } from '../../../edifact/problem.js';
import { BO4E_OBJEKTTYPEN } from '../../../formats/bo4e/to-bo4e.js';
import { hubColumns } from '../../../formats/csv/hub-columns.js';
import { readDate } from '../../../formats/csv/read-date.js';
import { CSV_TYPE } from '../../../formats/csv/write-csv.js';
import type { Caller } from '../../../hub/caller.js';
import { HubError } from '../../../hub/errors.js';
import { LIST_FIELDS, SEARCH_FIELDS } from '../../../hub/read/filter.js';
import { Reading } from '../../../hub/read/reading.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../../katalog/market.js';
import { bo4eOf, exportBo4e } from '../export-bo4e.js';
import { exportCsv } from '../export-csv.js';
import type { Selection } from '../portfolio-pages.js';
import { writeTemplate } from '../template.js';

const SELECTION = ['at', 'knownAt', 'objekttyp', ...SEARCH_FIELDS, ...LIST_FIELDS];

/** GET /csv: the caller's portfolio at a date, or its slices in a period. */
export async function getCsv(reply: FastifyReply, caller: Caller): Promise<void> {
  const parameters = new Parameters(reply.request, [...SELECTION, 'columns', 'from', 'until']);
  const period = periodIn(parameters);
  const selection = { ...selectionOf(reply, parameters, OBJEKTTYPEN), period, columns: parameters.list('columns') };
  const transfer = Transfer.begin(reply, caller, 'exports');
  reply.headers(asDownload(CSV_TYPE, `${period ? 'zeitscheiben' : 'stammdaten'}-${describeInstant(selection.at)}.csv`));
  await sendStream(reply, transfer.inTurns(exportCsv(reply.server.hub, caller, selection)));
}

/** GET /bo4e: with `id` one object, and without it the caller's portfolio. */
export async function getBo4e(reply: FastifyReply, caller: Caller): Promise<void> {
  const { request } = reply;
  if (new URLSearchParams(searchOf(request)).has('id')) return getOne(request, reply, caller);
  const selection = selectionOf(reply, new Parameters(request, ['id', ...SELECTION]), BO4E_OBJEKTTYPEN);
  const transfer = Transfer.begin(reply, caller, 'exports');
  await sendStream(reply.type(JSON_TYPE), transfer.inTurns(exportBo4e(reply.server.hub, caller, selection)));
}

/** GET /csv/template: an empty table to fill in. */
export async function getTemplate(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  await admit(reply, { GET: ['READ'] }, { forSeveral: true });
  const format = new Parameters(request, ['format']).oneOf('format', ['xlsx', 'csv'] as const) ?? 'xlsx';
  const { bytes, type } = await writeTemplate(format);
  await reply.headers(asDownload(type, `vorlage.${format}`)).send(bytes);
}

/** GET /csv/columns: the columns to which a mapping can lead. */
export async function getColumns(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  await admit(reply, { GET: ['READ'] }, { forSeveral: true });
  // It refuses any parameter.
  void new Parameters(request, []);
  await reply.type(JSON_TYPE).send(`${JSON.stringify(hubColumns())}\n`);
}

async function getOne(request: FastifyRequest, reply: FastifyReply, caller: Caller): Promise<void> {
  const parameters = new Parameters(request, ['id', 'at', 'knownAt']);
  const [id, at] = [parameters.text('id')!, parameters.read('at', readDay) ?? today()];
  const visible = await new Reading(reply.server.hub, caller.reader).find(id, at, parameters.instant('knownAt'));
  if (!visible)
    throw new HubError('NOT_FOUND', `You see no object ${quote(id)} at ${describeInstant(at)}. Check ID and date.`);
  const object = await bo4eOf(visible);
  if (!object) throw new HubError('BAD_REQUEST', `${id} is a Tranche, which BO4E does not have. Ask for its MaLo.`);
  reply.type(JSON_TYPE).send(`${JSON.stringify(object)}\n`);
}

function selectionOf(reply: FastifyReply, parameters: Parameters, all: readonly Objekttyp[]): Selection {
  const readTypes = (text: string): Objekttyp[] => [...new Set(text.split(',').map((name) => chooseFrom(all, name)))];
  return {
    at: parameters.read('at', readDay) ?? today(),
    knownAt: parameters.instant('knownAt'),
    objekttypen: parameters.read('objekttyp', readTypes) ?? all,
    filter: Object.fromEntries([
      ...SEARCH_FIELDS.map((name) => [name, parameters.text(name)]),
      ...LIST_FIELDS.map((name) => [name, parameters.list(name)]),
    ]),
    abandoned: () => reply.raw.destroyed,
  };
}

function periodIn(parameters: Parameters): Period | undefined {
  const [from, until] = [parameters.read('from', readDay), parameters.read('until', readDay)];
  if (from === undefined && until === undefined) return undefined;
  if (parameters.text('at'))
    throw new HubError('BAD_REQUEST', 'Give either at, for one day, or from and until, for the slices of a period.');
  const period = { from: from ?? -FOREVER, until: periodEnd(until) };
  if (period.from < period.until) return period;
  throw new HubError('BAD_REQUEST', 'until must lie after from: it is the first day after the period.');
}

export function readDay(text: string): Instant {
  const instant = readDate(text);
  if (!isGermanMidnight(instant)) throw new Error(`${quote(text)} is not midnight in Germany. Give a date.`);
  return instant;
}

function today(): Instant {
  return startOfGermanDay(germanDay(Date.now()));
}
