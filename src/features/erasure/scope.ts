import { overlaps, type Period } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Objekttyp } from '../../katalog/market.js';
import { PERSONAL_PATHS } from '../../katalog/stammdaten/index.js';
import { detailsOf, isPartOf, type Details } from './details.js';

export interface Target extends Period {
  lokationId: string;
  objekttyp: Objekttyp;
  paths: ReadonlySet<string>;
}

/** One personal value, and the time for which it is stated. */
export interface Mention extends Period {
  path: string;
  details: Details;
}

export function mentionOf(path: string, value: unknown, { from, until }: Period): Mention {
  return { path, details: detailsOf(value), from, until };
}

export function mentionsIn({ tracks }: Pick<ObjectState, 'tracks'>): Mention[] {
  return [...PERSONAL_PATHS].flatMap((path) =>
    (tracks[path] ?? []).map((entry) => mentionOf(path, entry.value, entry)),
  );
}

/**
 * Decides which mentions an erasure takes. It takes values, not days: a message states a name with an open end, so its
 * bytes cannot lose it for a period only. A value goes wherever it stands, or it stays wherever it stands. That keeps
 * the states of all commits equal to the fold of the journal, and what a party was told equal to the truth.
 */
export class Scope {
  /** What holds today outside the period, and so stays. */
  private readonly outside: Mention[];
  private readonly inside: Mention[];
  /** The names that today's state has only within the period (customers), and only outside it (bystanders). */
  private readonly customers: ReadonlySet<string>;
  private readonly bystanders: ReadonlySet<string>;
  private readonly condemned = new Set<string>();

  /** `stated` is what any statement, or the state of any commit, has for the object. */
  constructor(
    readonly target: Target,
    today: readonly Mention[],
    stated: readonly Mention[],
  ) {
    this.outside = today.filter(({ from, until }) => from < target.from || until > target.until);
    this.inside = today.filter((mention) => overlaps(mention, target));
    const [within, beyond] = [namesIn(this.inside), namesIn(this.outside)];
    this.customers = new Set([...within].filter((name) => !beyond.has(name)));
    this.bystanders = new Set([...beyond].filter((name) => !within.has(name)));
    for (const mention of stated) if (this.takes(mention)) this.condemned.add(keyOf(mention));
  }

  takes(mention: Mention): boolean {
    const { path, details } = mention;
    if (!this.target.paths.has(path) || details.pieces.length === 0 || this.spares(mention)) return false;
    return overlaps(mention, this.target) || this.isCustomers(mention) || this.condemned.has(keyOf(mention));
  }

  isCustomers({ details: { name } }: Mention): boolean {
    return name !== undefined && this.customers.has(name);
  }

  /** What was asked for and stays, because it holds outside the period too. */
  kept(): Mention[] {
    const spared = this.inside.filter((mention) => this.target.paths.has(mention.path) && this.spares(mention));
    return this.outside.filter((whole) => spared.some((part) => repeats(part, whole)));
  }

  /** All that holds today and stays. */
  staying(): Mention[] {
    return [...this.outside, ...this.inside].filter((mention) => !this.takes(mention));
  }

  private spares(mention: Mention): boolean {
    return this.bystanders.has(mention.details.name ?? '') || this.outside.some((whole) => repeats(mention, whole));
  }
}

export function keyOf({ path, details }: Mention): string {
  return [path, ...details.pieces].join();
}

export function namesIn(mentions: readonly Mention[]): Set<string> {
  return new Set(mentions.flatMap(({ details }) => details.name ?? []));
}

function repeats(part: Mention, whole: Mention): boolean {
  return part.path === whole.path && isPartOf(part.details, whole.details);
}
