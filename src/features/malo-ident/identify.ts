import type { Reading } from '../../hub/read/reading.js';
import { Candidates, TooBroad, type Candidate, type Check } from './candidates.js';
import type { Criteria, Identified, Refusal } from './model/ident.js';

type Combinations = readonly (readonly Check[])[];

/** The combinations of E_0594, in steps 105 to 150, 210 to 264, 310 to 344, 415 and 410. */
const ONE: Combinations = [['address'], ['name'], ['meter'], ['melo'], ['kundennummer']];
const TWO: Combinations = [
  ['address', 'name'],
  ['name', 'meter'],
  ['meter', 'plz'],
  ['melo', 'address'],
  ['melo', 'name'],
  ['kundennummer', 'address'],
  ['kundennummer', 'name'],
];
const THREE: Combinations = [
  ['address', 'name', 'meter'],
  ['address', 'name', 'melo'],
  ['address', 'name', 'kundennummer'],
];
const FOUR: Combinations = [
  ['address', 'name', 'meter', 'melo'],
  ['address', 'name', 'meter', 'kundennummer'],
  ['address', 'name', 'melo', 'kundennummer'],
];
const FIVE: Combinations = [ONE.flat()];

/** Walks E_0594 on the view of the NB, which is the reading's reader. The hub asks for no Vollmacht (step 720). */
export async function identify(reading: Reading, criteria: Criteria): Promise<Identified | Refusal> {
  const knownAt = await reading.knownAt(undefined);
  const found = await walk(new Candidates(reading, criteria, knownAt), criteria).catch((fault: unknown): Refusal => {
    if (fault instanceof TooBroad) return { code: 'A02' };
    throw fault;
  });
  if ('code' in found) return found;
  if (found.successor) return { code: 'A09', successor: found.successor };
  if (found.status === 'STILLGELEGT') return { code: 'A10' };
  return { lokationId: found.lokationId, knownAt, energierichtung: criteria.energierichtung, named: found.named };
}

/** The steps before 705. */
async function walk(candidates: Candidates, criteria: Criteria): Promise<Candidate | Refusal> {
  const { marktlokation, tranchen = [], anschrift, geraetenummern, messlokationen, kundennummer } = criteria;
  const ids = marktlokation ? [marktlokation, ...tranchen] : tranchen;
  if (ids.length > 0) return (await candidates.byId(ids)) ?? { code: 'A14' };

  const all = await candidates.narrow();
  const two = fitting(all, TWO);
  if (two.length === 0) {
    const only = onlyOneBy(await candidates.atAddress(), 'wholeAddress');
    return only ?? { code: fitting(all, ONE).length > 0 || (await candidates.anyByStreetOrName()) ? 'A02' : 'A01' };
  }
  const three = fitting(all, THREE);
  if (three.length === 0) {
    return (
      onlyOne(two) ??
      onlyOneBy(two, anschrift ? 'wholeAddress' : 'wholeName') ??
      byStanding(two, ({ status }) => status === 'AKTIV', 'A03', 'A05')
    );
  }
  const hasAllFive = geraetenummern && messlokationen && kundennummer;
  return (
    onlyOne(three) ??
    onlyOne(fitting(three, FIVE)) ??
    (hasAllFive ? onlyOne(fitting(three, FOUR)) : undefined) ??
    onlyOneBy(three, 'wholeAddress') ??
    onlyOneBy(three, 'wholeName') ??
    byStanding(three, ({ status }) => status !== 'STILLGELEGT', 'A06', 'A08')
  );
}

/** Steps 385 to 395, and 440 to 450. Only several hits come here, so none ends in A04 or A07, which are for a single one. */
function byStanding(
  hits: readonly Candidate[],
  counts: (hit: Candidate) => boolean,
  ambiguous: string,
  allGone: string,
): Candidate | Refusal {
  const inGrid = hits.filter(({ successor }) => !successor);
  if (inGrid.length > 0) return onlyOne(inGrid.filter(counts)) ?? { code: ambiguous };
  return { code: allGone };
}

function fitting(hits: readonly Candidate[], combinations: Combinations): Candidate[] {
  return hits.filter(({ fits }) => combinations.some((checks) => checks.every((check) => fits[check])));
}

function onlyOneBy(hits: readonly Candidate[], check: Check): Candidate | undefined {
  return onlyOne(fitting(hits, [[check]]));
}

function onlyOne(hits: readonly Candidate[]): Candidate | undefined {
  return hits.length === 1 ? hits[0] : undefined;
}
