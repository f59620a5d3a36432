import { groupBy } from '../groups.js';
import { warning, type Problem } from '../problem.js';
import { codesOf, deviceOf, packageOf, type Register } from './registers.js';

/** A package holds each tariff once, and each Zählzeit has a channel of its own (AHB Strom 2.1, §6). */
export function checkObisChannels(registers: readonly Register[], path: string): Problem[] {
  const problems: Problem[] = [];
  for (const inPackage of groupBy(registers, (register) => deviceOf(register) + packageOf(register)).values()) {
    const definitions = new Set(inPackage.flatMap(({ zaehlzeitdefinition }) => zaehlzeitdefinition ?? []));
    if (definitions.size > 1) {
      const [first, second] = [...definitions].map((definition) => JSON.stringify(definition));
      const message = `In ${path}, the Zählzeiten ${first} and ${second} share a channel in ${codesOf(inPackage)}. Give each Zählzeit its own.`;
      problems.push(warning('OBIS_CHANNEL_CONFLICT', message));
      continue;
    }
    // The register of the mME comes once for each Konfigurations-ID.
    const byTarif = groupBy(inPackage, ({ tarif, konfigurationsId = '' }) => `${tarif} ${konfigurationsId}`);
    for (const same of byTarif.values()) {
      if (same.length === 1) continue;
      const message = `In ${path}, ${codesOf(same)} stands for ${same.length} registers. Give each its own tariff or channel.`;
      problems.push(warning('DUPLICATE_OBIS', message));
    }
  }
  return problems;
}
