import { maloId } from '../support/messages/index.js';
import { at, dayOfDate, earliestDate, HOUR, isWerktag, MINUTE, shown, type Day } from './calendar.js';
import { Dice } from './dice.js';
import { Gateway, STEP } from './gateway.js';
import { HubProcess, type Programs } from './hub-process.js';
import * as parties from './parties.js';
import { beginStory, STORIES, type Malo, type Scene, type Sent } from './stories.js';

export interface MarketOptions extends Programs {
  seed: number;
  /** The first day on which stories begin, in spring 2027, and on how many days they do. */
  from: string;
  days: number;
  /** The most days by which a story's date lies after the earliest one. */
  lead: number;
  stories: number;
  malos: number;
  kills: number;
  directory: string;
  /** The URL of a new database on a PostgreSQL server. */
  createDatabase(): Promise<string>;
}

const { NB, SUPPLIERS, GRUNDVERSORGER } = parties;

/** When the suppliers send. The last hour leaves a story the time to send its second request on the same day. */
const OFFICE_HOURS = [8, 11, 15, 19];
/** When all hubs look at their timers on a Werktag: just after each hour at which a Frist begins or ends. On other days they look once. */
const TIMER_HOURS = [0, 6, 9, 11, 12, 13, 15, 15.5, 19];

const NEEDING_A_PERSON = `{
  requests(filter: { status: [NEEDS_PERSON] }) {
    nodes { kind lokationId vorgangsnummer cause question { ebd step reason } missingDetails problems { message } }
  }
  supplierGaps(filter: { status: NEEDS_PERSON }) { nodes { lokationId from cause problems { message } } }
}`;

/** An NB's hub and three suppliers' hubs, joined by a gateway alone, on a clock that jumps whenever all of them rest. */
export class Market implements Scene {
  readonly hubs = new Map<string, HubProcess>();
  /** Each supplier's token at its own hub. */
  readonly tokens = new Map<string, string>();
  readonly gateway: Gateway;
  readonly dice: Dice;
  readonly malos: Malo[];
  readonly lead: number;
  /** The days that the checks look at. No story has a date as late as the last. */
  readonly days: Day[];
  readonly sent: Sent[] = [];
  /** The kind of each story that has begun. */
  readonly told: string[] = [];
  /** What has waited for a person at any time, and what a supplier's hub has refused to send. */
  readonly forPerson = new Set<string>();
  now: number;
  private offset: number;
  private agenda: { at: number; act(): Promise<unknown> | void }[] = [];
  private readonly busy = new Set<Malo>();
  private readonly awake = new Set<HubProcess>();
  private readonly restarting = new Set<HubProcess>();
  private readonly fate: Dice;
  private dooms = 0;
  private names = 0;

  constructor(private readonly options: MarketOptions) {
    const [first, { seed, days, lead }] = [dayOfDate(options.from), options];
    [this.dice, this.fate] = [new Dice(`stories ${seed}`), new Dice(`kills ${seed}`)];
    this.gateway = new Gateway(this.hubs, new Dice(`gateway ${seed}`));
    this.lead = lead;
    this.days = Array.from({ length: earliestDate(first + days - 1) + lead + 2 - first }, (_, n) => first + n);
    this.now = at(first - 2, 12) + MINUTE;
    this.offset = this.now - Date.now();
    this.malos = Array.from({ length: options.malos }, (_, n) => ({
      id: maloId(n + 1),
      jahresmenge: parties.jahresmengeOf(n + 1),
      supplies: [{ from: dayOfDate(parties.SINCE), lieferant: Object.keys(SUPPLIERS)[n % 3]!, kunde: this.newName() }],
    }));
  }

  /** Starts the hubs and loads the NB's. Each supplier hears of its MaLos through the gateway, and then names its customers. */
  async open(): Promise<void> {
    const { options, hubs, malos } = this;
    for (const party of [NB, ...Object.keys(SUPPLIERS)])
      hubs.set(party, new HubProcess(party, await options.createDatabase(), options.directory, options));
    await allOf(hubs.values(), async (hub) => {
      await hub.open(this.offset);
      const standing = 'mutation ($input: StandingAnswersInput!) { setStandingAnswers(input: $input) { party } }';
      await hub.query(standing, { input: parties.standingAnswersOf(hub.party) });
      this.tokens.set(hub.party, await hub.token(hub.party, hub.party === NB ? 'NB' : 'LF'));
    });
    const areas = [
      { lieferant: GRUNDVERSORGER, bilanzkreis: SUPPLIERS[GRUNDVERSORGER]!.bilanzkreis, from: parties.SINCE },
    ];
    const naming = 'mutation ($areas: [GrundversorgerAreaInput!]!) { setGrundversorger(areas: $areas) { lieferant } }';
    await hubs.get(NB)!.query(naming, { areas }, this.tokens.get(NB));

    await this.push(NB, malos.flatMap(({ supplies }, n) => parties.household(n + 1, supplies[0]!.lieferant))); // prettier-ignore
    this.wakeAll(this.now + STEP);
    await this.runUntil(this.now + 8 * HOUR);
    for (const party of Object.keys(SUPPLIERS)) {
      const own = malos.filter(({ supplies }) => supplies[0]!.lieferant === party);
      await this.push(party, own.map(({ id, supplies }) => parties.pushOf(id, { marktlokation: parties.customer(supplies[0]!.kunde!) }))); // prettier-ignore
    }
    this.wakeAll(this.now + STEP);
    await this.runUntil(at(this.days[0]!));
  }

  async push(party: string, changes: object[]): Promise<void> {
    const mutation = `mutation ($input: MassChangeInput!) {
      report: pushStammdatenaenderungen(input: $input) { applied problems { message } }
    }`;
    const input = { reference: `at-${this.now}`, changes };
    const { report } = await this.hubs
      .get(party)!
      .query<{ report: { applied: number } }>(mutation, { input }, this.tokens.get(party));
    if (report.applied !== changes.length) throw new Error(`A push of ${party} has failed: ${JSON.stringify(report)}`);
  }

  /** Plays all stories, and goes on until the last date has passed and the gateway is empty. */
  async play(): Promise<void> {
    const { options, dice, days } = this;
    // Each kind comes once before any comes again, so that a short run has them all.
    const again = Object.entries(STORIES).flatMap(([kind, [count]]) => Array<string>(count - 1).fill(kind));
    const deck = [...Object.keys(STORIES), ...again];
    const times = Array.from({ length: options.stories }, (_, n) => {
      const time = at(days[0]! + dice.between(0, options.days - 1), dice.pick(OFFICE_HOURS)) + MINUTE;
      this.plan(time, () => this.begin(deck[n % deck.length]!));
      return time;
    });
    for (let n = 0; n < options.kills; n++) this.plan(this.fate.pick(times), () => void this.dooms++);
    for (const day of days)
      for (const hour of isWerktag(day) ? TIMER_HOURS : [12]) this.wakeAll(at(day, hour) + MINUTE);
    await this.runUntil(Infinity);
  }

  private async begin(kind: string): Promise<void> {
    const free = this.malos.filter((malo) => !this.busy.has(malo));
    const { malo, course } = beginStory(this, kind, free);
    this.told.push(kind);
    this.busy.add(malo);
    const goOn = async (): Promise<void> => {
      const next = await course.next();
      if (next.done) this.busy.delete(malo);
      else this.plan(next.value, goOn);
    };
    await goOn();
  }

  private plan(time: number, act: () => Promise<unknown> | void): void {
    this.agenda.push({ at: time, act });
  }

  private wakeAll(time: number): void {
    this.plan(time, () => this.hubs.forEach((hub) => this.awake.add(hub)));
  }

  async runUntil(end: number): Promise<void> {
    const { gateway, awake } = this;
    for (;;) {
      const next = Math.min(awake.size > 0 ? this.now : gateway.nextDue, ...this.agenda.map((one) => one.at));
      if (next === Infinity || next > end) break;
      this.jumpTo(next);
      const due = this.agenda.filter((one) => one.at <= next);
      this.agenda = this.agenda.filter((one) => one.at > next);
      for (const { act } of due) await act();
      const served = [...gateway.deliver(next)];
      // Only a hub that has got a file is doomed, so that it dies with work in its hands.
      const doomed = this.dooms > 0 && served.length > 0 ? this.fate.pick(served) : undefined;
      if (doomed?.isUp && this.dooms--) await doomed.doom(this.fate.between(20, 200));
      const working = new Set([...awake, ...served]);
      awake.clear();
      await allOf(working, (hub) => this.letWork(hub));
      gateway.collect(next);
    }
    if (end < Infinity) this.jumpTo(end);
  }

  private jumpTo(time: number): void {
    if (time > this.now) [this.now, this.offset] = [time, Math.max(this.offset, time - Date.now())];
  }

  private async letWork(hub: HubProcess): Promise<void> {
    await hub.setClock(this.offset);
    const { kills } = hub;
    if ((await hub.work()) && hub.isUp) await this.noteWorkForPerson(hub);
    if (hub.isUp && hub.kills === kills) return;
    if (this.restarting.has(hub)) return;
    // It stays down for up to 10 minutes. What it had taken on is locked for one more, so it gets another turn after that.
    this.restarting.add(hub);
    this.plan(this.now + STEP * this.fate.between(0, 1), async () => {
      await hub.setClock(this.offset);
      if (!hub.isUp) await hub.start();
      this.restarting.delete(hub);
      this.awake.add(hub);
      this.plan(this.now + STEP, () => void this.awake.add(hub));
    });
  }

  async noteWorkForPerson(hub: HubProcess): Promise<void> {
    const lists = await hub.query<Record<string, { nodes: object[] }>>(NEEDING_A_PERSON);
    for (const { nodes } of Object.values(lists))
      for (const node of nodes) this.forPerson.add(`${hub.party}: ${JSON.stringify(node)}`);
  }

  /** A call of a supplier's own systems. */
  private async call<Data>(party: string, query: string, variables: object): Promise<Data> {
    const hub = this.hubs.get(party)!;
    await hub.setClock(this.offset);
    this.awake.add(hub);
    return hub.query(query, variables, this.tokens.get(party));
  }

  send: Scene['send'] = async (sender, mutation, input, expected) => {
    const sent = { sender, vorgangsnummer: `ORDER-${this.sent.length + 1}`, expected };
    this.sent.push(sent);
    const query = `mutation ($input: ${mutation}Input!) { report: send${mutation}(input: $input) { outcome problems { message } } }`;
    const variables = { input: { ...input, vorgangsnummer: sent.vorgangsnummer } };
    const { report } = await this.call<{ report: { outcome: string } }>(sender, query, variables);
    if (report.outcome === 'REFUSED')
      this.forPerson.add(`${sender}: ${sent.vorgangsnummer} at ${shown(this.now)}: ${JSON.stringify(report)}`);
    return sent;
  };

  async statusOf({ sender, vorgangsnummer }: Sent): Promise<string> {
    const query = 'query ($filter: OwnRequestFilter) { ownRequests(filter: $filter) { nodes { status } } }';
    type Data = { ownRequests: { nodes: { status: string }[] } };
    return (await this.call<Data>(sender, query, { filter: { vorgangsnummer } })).ownRequests.nodes[0]!.status;
  }

  silence({ id }: Malo): void {
    this.gateway.silent.set(id, this.dice.pick(['inquiry', 'answer']));
  }

  hasToldEnd({ id }: Malo, date: Day): boolean {
    return this.gateway.files.some(({ vorgaenge }) =>
      vorgaenge.some(
        ({ malo, recipient, pid, end }) =>
          malo === id && recipient === GRUNDVERSORGER && ['55013', '55037'].includes(pid) && end === date,
      ),
    );
  }

  newName(): string {
    return `Muster${++this.names}`;
  }

  /** Brings each hub to the time of the market. */
  async synchronise(): Promise<void> {
    await allOf(this.hubs.values(), (hub) => hub.setClock(this.offset));
  }

  async close(): Promise<void> {
    await allOf(this.hubs.values(), (hub) => hub.close());
  }
}

/** Unlike `Promise.all`, it leaves nothing running when it fails. */
async function allOf<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void> {
  const running = [...items].map(work);
  await Promise.allSettled(running);
  await Promise.all(running);
}
