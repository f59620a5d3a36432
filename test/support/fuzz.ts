/**
 * Parameters for fast-check. Seeded and quick by default; `npm run fuzz` multiplies the runs by FUZZ_SCALE and picks a
 * new FUZZ_SEED.
 */
export function fuzzOptions(quickRuns: number) {
  return { seed: Number(process.env.FUZZ_SEED ?? 9735), numRuns: quickRuns * Number(process.env.FUZZ_SCALE ?? 1) };
}
