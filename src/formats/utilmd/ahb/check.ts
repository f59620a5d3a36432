import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { referenceIn } from '../segments.js';
import { checkGroup, reportStranger } from './check-group.js';
import type { Context } from './conditions/condition.js';
import { matchRow } from './match-row.js';
import type { AhbFacts } from './model/facts.js';
import type { AhbResult, Finding } from './model/finding.js';
import { grow, openNode, type Node } from './model/message-tree.js';
import { AhbReport } from './report.js';
import type { Row, Table } from './table.js';
import type { AhbTables } from './tables.js';

export interface AhbCheckOptions {
  readonly decimalMark: string;
  readonly facts?: AhbFacts;
}

type Tables = Pick<AhbTables, 'find' | 'findAll'>;

/** Checks the Vorgänge of one UTILMD or IFTSTA message. Its header is checked once for each use case among them. */
export class VorgangCheck {
  private readonly unh: Segment;
  private readonly headers = new Map<Table, { root: Node; result: AhbResult }>();

  /** `header` runs from the UNH up to the first IDE or CNI. */
  constructor(
    private readonly tables: Tables,
    private readonly header: readonly Segment[],
    private readonly options: AhbCheckOptions,
  ) {
    this.unh = opening(header);
  }

  /** Checks a Vorgang, from its IDE on. Only the first entry of a list names its PID, so the others need `pid`. */
  check(segments: readonly Segment[], pid: string = pidOf(segments)): AhbResult {
    const ide = opening(segments);
    const table = this.tables.find(pid, component(this.unh, 1), component(this.unh, 1, 4));
    if (!table) return noTable(this.unh, pid, ide);
    const { root, result: ofHeader } = this.checkHeader(table);
    const report = new AhbReport();
    const structure = root.structure.groups.find(({ key }) => key === table.structure.vorgang) ?? root.structure;
    const vorgang = openNode(structure, ide, root);
    reportMisplaced(grow(vorgang, segments, 1), report);
    const row = table.root.rows[matchRow(table.root, ide, vorgang)];
    // An IDE with a wrong qualifier still opens the Vorgang, and the check of its elements says what is wrong.
    const meant = row ?? table.root.rows.findLast((one) => one.structure === structure);
    if (meant) checkGroup(meant, vorgang, contextOf(meant, root, vorgang, this.options), report);
    else reportStranger(ide, table.root, report);
    return merge([ofHeader, report]);
  }

  private checkHeader(table: Table): { root: Node; result: AhbResult } {
    let checked = this.headers.get(table);
    if (!checked)
      this.headers.set(table, (checked = checkFromUnh(table, this.header, this.options, table.structure.vorgang)));
    return checked;
  }
}

/** Checks a UTILMD, IFTSTA, APERAK or CONTRL message, from its UNH on. The envelope check sees to the UNT. */
export function checkMessage(tables: Tables, message: readonly Segment[], options: AhbCheckOptions): AhbResult {
  const segments = message.filter(({ tag }) => tag !== 'UNT');
  const unh = opening(segments);
  const type = component(unh, 1);
  const starts = segments.flatMap(({ tag }, index) => (tag === 'IDE' ? index : []));
  if (type === 'UTILMD' && starts.length > 0) {
    const check = new VorgangCheck(tables, segments.slice(0, starts[0]), options);
    const vorgaenge = starts.map((start, index) => segments.slice(start, starts[index + 1]));
    return merge(vorgaenge.map((vorgang) => check.check(vorgang, pidOf(vorgang) || pidOf(segments))));
  }
  const version = component(unh, 1, 4);
  // APERAK and CONTRL do not name their use case, so it is the one that fits best.
  const unnamed = type === 'APERAK' || type === 'CONTRL';
  const name = unnamed ? type : pidOf(segments);
  const candidates = unnamed ? tables.findAll(type, version) : [tables.find(name, type, version) ?? []].flat();
  const results = candidates.map((table) => checkFromUnh(table, segments, options).result);
  return results.sort((a, b) => a.findings.length - b.findings.length)[0] ?? noTable(unh, name, unh);
}

function checkFromUnh(
  table: Table,
  segments: readonly Segment[],
  options: AhbCheckOptions,
  apart?: string,
): { root: Node; result: AhbResult } {
  const result = new AhbReport();
  const root = openNode(table.structure.root, opening(segments));
  reportMisplaced(grow(root, segments, 1), result);
  checkGroup(table.root, root, contextOf(table.root, root, root, options), result, apart);
  return { root, result };
}

function opening([first]: readonly Segment[]): Segment {
  if (!first) throw new Error('There are no segments to check.');
  return first;
}

const pidOf = (segments: readonly Segment[]): string => referenceIn(segments, 'Z13');

function contextOf(row: Row, root: Node, vorgang: Node, { decimalMark, facts = {} }: AhbCheckOptions): Context {
  const allowsNoData = row.byTag.get('RFF')?.some(({ byCode }) => byCode.has('Z53')) ?? false;
  return {
    root,
    vorgang,
    facts,
    decimalMark,
    allowsNoData,
    memo: new Map(),
    node: vorgang,
    segment: undefined,
    value: '',
  };
}

function reportMisplaced(segments: readonly Segment[], report: AhbReport): void {
  for (const { text, position } of segments) {
    report.count(false);
    report.add(
      'AHB_SURPLUS',
      position,
      `${quote(text)} cannot stand at this place. Move it into its group, or leave it out.`,
    );
  }
}

function noTable(unh: Segment, name: string, { position }: Segment): AhbResult {
  const report = new AhbReport();
  const edition = quote(`${component(unh, 1)} ${component(unh, 1, 4)}`);
  const reason = name
    ? `The AHB directory has no usable table for ${quote(name)} in ${edition}`
    : 'No RFF+Z13 names a Prüfidentifikator';
  report.count(undefined);
  report.add('AHB_NO_TABLE', position, `${reason}, so this was not checked against the AHB.`);
  return report;
}

/** Joins results. A finding in the header comes with each Vorgang, and is kept once. */
function merge(results: readonly AhbResult[]): AhbResult {
  const merged = { findings: [] as Finding[], checked: 0, unchecked: 0 };
  for (const { findings, checked, unchecked } of results) {
    for (const finding of findings) merged.findings.push(finding);
    merged.checked += checked;
    merged.unchecked += unchecked;
  }
  if (merged.findings.length > 1) merged.findings = [...new Set(merged.findings)].sort((a, b) => a.segment - b.segment);
  return merged;
}
