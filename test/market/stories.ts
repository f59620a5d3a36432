// What customers do, and who must supply them afterwards by the rules of GPKE Teil 2. Nothing here asks the product for that.
import { at, dateOf, dayOf, earliestDate, HOUR, MINUTE, werktagAfter, werktagBefore, type Day } from './calendar.js';
import type { Dice } from './dice.js';
import { STEP } from './gateway.js';
import { customer, GRUNDVERSORGER, NB, SUPPLIERS } from './parties.js';

/** It lasts until the next one begins. */
export interface Supply {
  from: Day;
  lieferant: string;
  /** Unknown after a move-out. */
  kunde?: string;
  /** It closes a gap, so nobody is assigned before the last Werktag before `from`. */
  closesGap?: boolean;
  /** The day for which its customer has given notice, without moving out. */
  terminatedFor?: Day;
}

export interface Malo {
  id: string;
  jahresmenge: string;
  supplies: Supply[];
}

export type Ending = 'CONFIRMED' | 'REJECTED' | 'WITHDRAWN';
type Mutation = 'Anmeldung' | 'Abmeldung' | 'Kuendigung' | 'Stornierung';

/** A supplier's request, with how it must end. */
export interface Sent {
  sender: string;
  vorgangsnummer: string;
  expected: Ending;
}

/** What a story can do in the market. */
export interface Scene {
  readonly now: number;
  dice: Dice;
  /** The most days by which a date lies after the earliest one. */
  lead: number;
  send(sender: string, mutation: Mutation, input: object, expected: Ending): Promise<Sent>;
  statusOf(request: Sent): Promise<string>;
  /** Makes the old supplier silent on the next Anmeldung. */
  silence(malo: Malo): void;
  /** Whether the NB has written to the Grundversorger that its supply ends on that date. */
  hasToldEnd(malo: Malo, date: Day): boolean;
  newName(): string;
}

/** A story yields the time at which it goes on. */
type Course = AsyncGenerator<number, void>;
/** Undefined where it cannot happen at that MaLo on that date. */
type Story = (scene: Scene, malo: Malo, date: Day) => Course | undefined;

/** A request and its answer, or two of each, pass within this time, with every delay and a stop of each hub. */
const [ONE_EXCHANGE, TWO_EXCHANGES] = [2 * HOUR, 3 * HOUR];

export const supplyOn = ({ supplies }: Malo, day: Day): Supply => supplies.findLast(({ from }) => from <= day)!;

/** The supply that runs across `date`, if its supplier is assigned by now. */
function running({ now }: Scene, malo: Malo, date: Day): Supply | undefined {
  const supply = supplyOn(malo, date);
  const isPending = supply.closesGap && dayOf(now) <= werktagBefore(supply.from);
  return supply.from === date || isPending ? undefined : supply;
}

/** A confirmed Anmeldung ends the supply that runs, and cancels each that would follow (2.1.2, steps 10 and 13). */
function begin(malo: Malo, supply: Supply): void {
  malo.supplies = [...malo.supplies.filter(({ from }) => from < supply.from), supply];
}

/** From an end on, the Grundversorger supplies until the next supply begins (2.3.2). Open gaps that meet are one. */
function end({ now }: Scene, malo: Malo, from: Day): void {
  const before = supplyOn(malo, from - 1);
  const later = malo.supplies.filter((supply) => supply.from > from);
  if (later[0]?.closesGap) later.shift();
  const isOpen = before.closesGap && now < at(werktagBefore(before.from), 11);
  const kunde = before.terminatedFor === from ? before.kunde : undefined;
  const gap = isOpen ? [] : [{ from, lieferant: GRUNDVERSORGER, kunde, closesGap: true }];
  malo.supplies = [...malo.supplies.filter((supply) => supply.from < from), ...gap, ...later];
}

function anmeldung(scene: Scene, malo: Malo, supply: Supply, grund: string, expected: Ending): Promise<Sent> {
  const { from, lieferant, kunde } = supply;
  const { bilanzkreis } = SUPPLIERS[lieferant]!;
  const input = { lokationId: malo.id, netzbetreiber: NB, from: dateOf(from), grund, bilanzkreis, ...customer(kunde!) };
  if (expected === 'CONFIRMED') begin(malo, supply);
  return scene.send(lieferant, 'Anmeldung', input, expected);
}

const afterTheFrist = ({ now }: Scene): number => at(werktagAfter(dayOf(now)), 12) + MINUTE;

const newTenant = (scene: Scene, from: Day): Supply => ({
  from,
  lieferant: scene.dice.pick(Object.keys(SUPPLIERS)),
  kunde: scene.newName(),
});

/** The customer stays and takes another supplier. An old one that binds its customers objects, unless it has had a Kündigung. */
const switching =
  ({ withKuendigung = false, isSilent = false, isRefused = false }): Story =>
  (scene, malo, date) => {
    const old = running(scene, malo, date);
    if (!old) return undefined;
    const objects = SUPPLIERS[old.lieferant]!.binds && !withKuendigung && !isSilent;
    return objects === isRefused ? course(old) : undefined;

    async function* course({ lieferant: before, kunde = scene.newName() }: Supply): Course {
      const lieferant = scene.dice.pick(Object.keys(SUPPLIERS).filter((party) => party !== before));
      if (withKuendigung) {
        const input = { lokationId: malo.id, lieferant: before, date: dateOf(date) };
        await scene.send(lieferant, 'Kuendigung', input, 'CONFIRMED');
        yield scene.now + ONE_EXCHANGE;
      }
      if (isSilent) scene.silence(malo);
      await anmeldung(scene, malo, { from: date, lieferant, kunde }, 'WECHSEL', objects ? 'REJECTED' : 'CONFIRMED');
      yield isSilent ? afterTheFrist(scene) : scene.now + TWO_EXCHANGES;
    }
  };

async function* moveIn(scene: Scene, malo: Malo, date: Day): Course {
  await anmeldung(scene, malo, newTenant(scene, date), 'EIN_AUSZUG', 'CONFIRMED');
  yield scene.now + TWO_EXCHANGES;
}

const leaving =
  (grund: 'EIN_AUSZUG' | 'KUENDIGUNG_DURCH_KUNDE'): Story =>
  (scene, malo, date) => {
    const old = running(scene, malo, date);
    const stays = grund !== 'EIN_AUSZUG';
    return old && (old.kunde || !stays) ? course(old) : undefined;

    async function* course(supply: Supply): Course {
      await scene.send(supply.lieferant, 'Abmeldung', { lokationId: malo.id, date: dateOf(date), grund }, 'CONFIRMED');
      if (stays) supply.terminatedFor = date;
      end(scene, malo, date);
      yield scene.now + TWO_EXCHANGES;
    }
  };

/** A move-in is called off while the NB waits for a silent old supplier. */
const stornierung: Story = (scene, malo, date) => {
  return running(scene, malo, date) && course();

  async function* course(): Course {
    scene.silence(malo);
    const { sender, vorgangsnummer } = await anmeldung(scene, malo, newTenant(scene, date), 'EIN_AUSZUG', 'WITHDRAWN');
    yield scene.now + STEP * scene.dice.between(6, 12);
    await scene.send(sender, 'Stornierung', { withdraws: vorgangsnummer }, 'CONFIRMED');
    yield afterTheFrist(scene);
  }
};

/** A move-in is called off at once, so the Stornierung may overtake the Anmeldung, or come too late. Either may win, but not both. */
async function* hastyStornierung(scene: Scene, malo: Malo, date: Day): Course {
  const supply = newTenant(scene, date);
  const request = await anmeldung(scene, malo, supply, 'EIN_AUSZUG', 'WITHDRAWN');
  const withdrawal = await scene.send(
    request.sender,
    'Stornierung',
    { withdraws: request.vorgangsnummer },
    'CONFIRMED',
  );
  yield scene.now + TWO_EXCHANGES;
  if ((await scene.statusOf(withdrawal)) !== 'REJECTED') return;
  [request.expected, withdrawal.expected] = ['CONFIRMED', 'REJECTED'];
  begin(malo, supply);
}

/** A confirmed move-in is called off. The old supplier does not come back, as the NB has ended its supply. */
async function* aufhebung(scene: Scene, malo: Malo, date: Day): Course {
  const supply = newTenant(scene, date);
  await anmeldung(scene, malo, supply, 'EIN_AUSZUG', 'CONFIRMED');
  yield scene.now + TWO_EXCHANGES;
  if (date >= earliestDate(dayOf(scene.now) + 1)) yield at(dayOf(scene.now) + 1, 8) + MINUTE;
  const input = { lokationId: malo.id, date: dateOf(date), grund: 'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG' };
  await scene.send(supply.lieferant, 'Abmeldung', input, 'CONFIRMED');
  // Whatever notice the former customer had given, somebody else has moved in.
  supplyOn(malo, date - 1).terminatedFor = undefined;
  end(scene, malo, date);
  yield scene.now + TWO_EXCHANGES;
  // A move-in that came and went while a 55013 awaited its answer has ended nothing, so that Grundversorgung runs on.
  if (supplyOn(malo, date - 1).closesGap && !scene.hasToldEnd(malo, date))
    malo.supplies = malo.supplies.filter(({ from }) => from !== date);
}

/** Each with how often it comes in 20. */
export const STORIES: Record<string, [number, Story]> = {
  'switch with a Kündigung': [5, switching({ withKuendigung: true })],
  'switch without a Kündigung': [1, switching({})],
  'switch that the old supplier refuses': [1, switching({ isRefused: true })],
  'switch with a silent old supplier': [2, switching({ isSilent: true })],
  'move-in': [4, moveIn],
  'move-out': [2, leaving('EIN_AUSZUG')],
  "customer's own Kündigung": [1, leaving('KUENDIGUNG_DURCH_KUNDE')],
  Stornierung: [1, stornierung],
  'hasty Stornierung': [1, hastyStornierung],
  Aufhebung: [2, aufhebung],
};

/** Begins a story at one of the MaLos that it fits. */
export function beginStory(scene: Scene, kind: string, free: readonly Malo[]): { malo: Malo; course: Course } {
  const date = earliestDate(dayOf(scene.now)) + scene.dice.between(0, scene.lead);
  for (const malo of scene.dice.shuffled(free)) {
    const course = STORIES[kind]![1](scene, malo, date);
    if (course) return { malo, course };
  }
  throw new Error(`No MaLo is free for a ${kind}. Give the market more.`);
}
