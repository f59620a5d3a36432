import type { Instant } from '../../domain/period.js';
import { keyOf, spellOutStrasse, TAG, tokensOf, wordOf } from '../../domain/search-keys.js';
import type { MpId } from '../../domain/statement.js';
import { DAY } from '../../domain/time.js';
import { spanAt } from '../../domain/timeline.js';
import { OPERATOR, sliceAt, type Slice } from '../../domain/view.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { filterKey, freeTextKeys } from '../../hub/read/filter-keys.js';
import { Reading } from '../../hub/read/reading.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Anschrift, Criteria, Name } from './model/ident.js';
import { findByKeys, PAGE } from './store/find-by-keys.js';

/** A MaLo, with the checks of the EBD that it passes. */
export interface Candidate {
  lokationId: string;
  /** Set where the NB has handed the MaLo over. */
  successor: MpId | undefined;
  status: 'AKTIV' | 'RUHEND' | 'STILLGELEGT';
  /** The Stammdatum whose name fits, and whose first name the request does not contradict. */
  named: string | undefined;
  fits: Record<Check, boolean>;
}
export type Check = 'plz' | 'address' | 'wholeAddress' | 'name' | 'wholeName' | 'meter' | 'melo' | 'kundennummer';

interface Held extends Pick<Candidate, 'successor' | 'status'> {
  slice: Slice;
}

/** For this long after a handover, the EBD has an NB refer to its successor. */
const THREE_YEARS = 1096 * DAY;
/** The most objects that the index may propose to one request. A name that is also the town's would have it propose all. */
const MAX_PROPOSED = 2_000;
const CUSTOMERS = ['kundeDesLieferanten', 'kundeDesNetzbetreibers'];
const LEGAL_FORMS = new Set('gmbh mbh ag kg ohg gbr ug se co und'.split(' '));

const numberKey = (text = ''): string => tokensOf(text).join('');
const strasseKey = (text = ''): string => wordOf(tokensOf(text).map(spellOutStrasse));
const hausnummerKey = (text = ''): string => filterKey('hausnummer', text);
const nameKey = (text = ''): string =>
  filterKey('kunde', text)
    .split(' ')
    .filter((word) => !LEGAL_FORMS.has(word))
    .join(' ');
const lastNamesOf = ({ nachname, firma }: Name = {}): string[] => [nachname, firma].map(nameKey).filter(Boolean);

export class TooBroad extends Error {}

/** Finds the MaLos that a request may mean. The index proposes them, and the NB's view decides. */
export class Candidates {
  private readonly metered = new Set<string>();
  private readonly served = new Set<string>();
  private proposed = 0;
  private readonly names: string[];
  private readonly addressKeys: string[] | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly criteria: Criteria,
    private readonly knownAt: Instant,
  ) {
    this.names = lastNamesOf(criteria.name);
    const keys = [strasseKey(criteria.anschrift?.strasse), numberKey(criteria.anschrift?.postleitzahl)];
    this.addressKeys = keys.every(Boolean) ? keys.map((key) => keyOf('', key)) : undefined;
  }

  /** The MaLo with the first known of these IDs, or that of the Tranche with it. */
  async byId(ids: readonly string[]): Promise<Candidate | undefined> {
    for (const id of ids) {
      const { slice } = (await this.held(id)) ?? {};
      const malo = slice?.objekttyp === 'TRANCHE' ? (slice.values.marktlokation as string | undefined) : id;
      const held = malo === undefined ? undefined : await this.held(malo);
      if (held?.slice.objekttyp === 'MARKTLOKATION') return this.check(held);
    }
    return undefined;
  }

  /** Each MaLo that may fit two criteria. */
  async narrow(): Promise<Candidate[]> {
    const { geraetenummern = [], messlokationen = [], kundennummer } = this.criteria;
    for (const id of messlokationen) for (const malo of malosOf(await this.held(id))) this.served.add(malo);
    for (const meter of geraetenummern.map(numberKey).filter(Boolean)) {
      for await (const melo of this.scan('MESSLOKATION', [keyOf(TAG.meter, meter)])) {
        const zaehler = (melo.slice.values.zaehler ?? []) as { geraetenummer?: string }[];
        if (!zaehler.some(({ geraetenummer }) => numberKey(geraetenummer) === meter)) continue;
        for (const malo of malosOf(melo)) this.metered.add(malo);
      }
    }
    const found = new Map<string, Candidate>();
    const add = (held: Held | undefined): void => {
      if (held && this.flowsAsAsked(held)) found.set(held.slice.lokationId, this.check(held));
    };
    for (const id of new Set([...this.served, ...this.metered])) add(await this.held(id));
    const searches = numberKey(kundennummer) ? [freeTextKeys({ kundennummer })] : [];
    for (const kunde of this.addressKeys ? this.names : [])
      searches.push([...this.addressKeys!, ...freeTextKeys({ kunde })]);
    for (const keys of searches) for await (const held of this.scan('MARKTLOKATION', keys)) add(held);
    return [...found.values()];
  }

  /** Each MaLo that may have the whole address. */
  async atAddress(): Promise<Candidate[]> {
    if (!this.addressKeys) return [];
    const hausnummer = hausnummerKey(this.criteria.anschrift!.hausnummer);
    const keys = hausnummer ? [...this.addressKeys, keyOf(TAG.hausnummer, hausnummer)] : this.addressKeys;
    const found: Candidate[] = [];
    for await (const held of this.scan('MARKTLOKATION', keys))
      if (this.flowsAsAsked(held)) found.push(this.check(held));
    return found;
  }

  /** Whether any MaLo lies in the street or has the name. There may be many, so it stops at the first. */
  async anyByStreetOrName(): Promise<boolean> {
    for (const keys of [this.addressKeys, ...this.names.map((kunde) => freeTextKeys({ kunde }))]) {
      for await (const held of keys ? this.scan('MARKTLOKATION', keys) : []) {
        const { address, name } = this.check(held).fits;
        if (this.flowsAsAsked(held) && (address || name)) return true;
      }
    }
    return false;
  }

  private flowsAsAsked({ slice }: Held): boolean {
    const { energierichtung } = this.criteria;
    return (slice.values.energierichtung ?? energierichtung) === energierichtung;
  }

  private check({ slice: { lokationId, values }, successor, status }: Held): Candidate {
    const { anschrift: asked = {}, name: askedName = {}, kundennummer } = this.criteria;
    const own = (values.anschrift ?? {}) as Anschrift;
    const same = (key: (text?: string) => string, a?: string, b?: string): boolean =>
      key(a) !== '' && key(a) === key(b);
    const plz = same(numberKey, asked.postleitzahl, own.postleitzahl);
    const address = plz && same(strasseKey, asked.strasse, own.strasse);
    const nameAt = (path: string): Name | undefined => values[path] as Name | undefined;
    const named = CUSTOMERS.filter((path) => lastNamesOf(nameAt(path)).some((key) => this.names.includes(key)));
    const whollyNamed = named.find((path) => nameKey(nameAt(path)!.vorname) === nameKey(askedName.vorname));
    const fits = {
      plz,
      address,
      wholeAddress:
        address &&
        hausnummerKey(asked.hausnummer) === hausnummerKey(own.hausnummer) &&
        (!asked.ort || filterKey('ort', asked.ort) === filterKey('ort', own.ort ?? '')),
      name: named.length > 0,
      wholeName: whollyNamed !== undefined,
      meter: this.metered.has(lokationId),
      melo: this.served.has(lokationId),
      kundennummer: same(numberKey, kundennummer, values.kundennummer as string | undefined),
    };
    // Another first name means another person, such as a former tenant, of whom the asker is to learn nothing.
    const meant = nameKey(askedName.vorname) ? whollyNamed : (whollyNamed ?? named[0]);
    return { lokationId, successor, status, named: meant, fits };
  }

  private async *scan(objekttyp: Objekttyp, keys: readonly string[]): AsyncGenerator<Held> {
    const { hub, reader } = this.reading;
    for (let after = ''; ;) {
      await this.reading.turn();
      const ids = await inSnapshot(hub, (sql) => findByKeys(sql, reader, objekttyp, keys, after));
      if ((this.proposed += ids.length) > MAX_PROPOSED) throw new TooBroad();
      for (const held of await Promise.all(ids.map((id) => this.held(id)))) if (held) yield held;
      if (ids.length < PAGE) return;
      after = ids.at(-1)!;
    }
  }

  /** An object of the NB on the Stichtag, or else as it was when the NB last had it. */
  private async held(id: string): Promise<Held | undefined> {
    const { reading, knownAt } = this;
    const { at } = this.criteria;
    const view = await reading.viewOnce(id, knownAt);
    const last = view?.track('netzbetreiber').findLast(({ value, from }) => value === reading.reader && from <= at);
    if (!last || last.until < at - THREE_YEARS) return undefined;
    const slice = sliceAt(view!, Math.min(at, last.until - 1))!;
    const status = (slice.values.status ?? 'AKTIV') as Held['status'];
    if (last.until > at) return { slice, status, successor: undefined };
    // The NB's view ends with its grid, and the EBD still has it name the NB that it handed over to.
    const whole = await new Reading(reading.hub, OPERATOR).viewOnce(id, knownAt);
    const successor = spanAt(whole!.track('netzbetreiber'), last.until)?.value as MpId | undefined;
    return { slice, successor, status: successor ? status : 'STILLGELEGT' };
  }
}

function malosOf(melo: Held | undefined): readonly string[] {
  return (melo?.slice.values.marktlokationen ?? []) as string[];
}
