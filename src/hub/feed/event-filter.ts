import { didYouMean } from 'graphql/jsutils/didYouMean.js';
import { suggestionList } from 'graphql/jsutils/suggestionList.js';
import { operatorLens } from '../../domain/rights.js';
import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN, type Objekttyp, type Typ } from '../../katalog/market.js';
import type { StoredEvent } from '../../store/event-codec.js';
import { badInput } from '../errors.js';

/** What a caller asks for. Null or unset: no restriction. */
export interface FilterRequest {
  stammdaten?: readonly string[] | null;
  objekttypen?: readonly Objekttyp[] | null;
}

export interface EventFilter {
  /** The paths that `stammdaten` stands for. */
  paths: ReadonlySet<string> | undefined;
  matches(event: StoredEvent): boolean;
}

const MAX_SUGGESTED_LENGTH = 100;

const pathsOf = (objekttyp: Objekttyp): string[] => [...operatorLens(objekttyp).reach.keys()];

/** The paths that each name stands for: a Stammdatum or edge itself, and all that lie in a record or list of that name. */
const PATHS_BY_NAME = new Map<string, Set<string>>();
for (const path of OBJEKTTYPEN.flatMap(pathsOf)) {
  for (const name of [path, path.split('.')[0]!]) {
    PATHS_BY_NAME.set(name, (PATHS_BY_NAME.get(name) ?? new Set<string>()).add(path));
  }
}

/** Undefined where nothing is restricted. The objects of MaBiS pass no filter, whatever their fields are called. */
export function filterOf({ stammdaten, objekttypen }: FilterRequest): EventFilter | undefined {
  if (!stammdaten && !objekttypen) return undefined;
  const types = new Set<Typ>(objekttypen ?? OBJEKTTYPEN);
  const paths = stammdaten ? new Set(stammdaten.flatMap((name) => [...(PATHS_BY_NAME.get(name) ?? [])])) : undefined;
  return {
    paths,
    matches: (event) => types.has(event.objekttyp) && (!paths || event.stammdaten.some((path) => paths.has(path))),
  };
}

/** Refuses a part of a filter that can never match, as a silent feed would hide the mistake. It gives each name once. */
export function checkFilter({ stammdaten, objekttypen }: FilterRequest): {
  stammdaten: string[] | null;
  objekttypen: Objekttyp[] | null;
} {
  const checked = { stammdaten: distinct('stammdaten', stammdaten), objekttypen: distinct('objekttypen', objekttypen) };
  for (const name of checked.stammdaten ?? []) {
    const paths = PATHS_BY_NAME.get(name);
    if (!paths) throw badInput(`stammdaten: ${quote(name)} is no Stammdatum.${adviceOn(name)}`);
    if (!checked.objekttypen) continue;
    const owners = OBJEKTTYPEN.filter((objekttyp) => pathsOf(objekttyp).some((path) => paths.has(path)));
    if (owners.some((owner) => checked.objekttypen!.includes(owner))) continue;
    throw badInput(`stammdaten: ${quote(name)} belongs to ${owners.join(', ')}, which objekttypen leaves out.`);
  }
  return checked;
}

function distinct<T>(argument: string, given: readonly T[] | null | undefined): T[] | null {
  if (given?.length === 0) throw badInput(`${argument}: an empty list matches nothing. Leave it out to get all.`);
  return given ? [...new Set(given)] : null;
}

function adviceOn(name: string): string {
  const names = [...PATHS_BY_NAME.keys()];
  const whole = names.filter((known) => name.startsWith(`${known}.`)).at(-1);
  const typed = name.slice(0, MAX_SUGGESTED_LENGTH).trim();
  const containing = names.filter((known) => typed.length > 3 && known.toLowerCase().includes(typed.toLowerCase()));
  const likely = new Set([...(whole ? [whole] : []), ...suggestionList(typed, names), ...containing]);
  return didYouMean([...likely]) || ' The query `stammdaten` lists their paths.';
}
