import { groupBy } from '../groups.js';
import { warning, type Problem } from '../problem.js';
import { codesOf, isZaehlerstand, packageOf, type Register } from './registers.js';

const TOTAL = 0;
const FEHLERREGISTER = 63;

/** What AHB Strom 2.1, §6 asks of the registers of a gateway, as far as one list of them can show it. */
export function checkKonfigurationsIds(registers: readonly Register[], path: string): Problem[] {
  const configured = registers.filter((register) => register.konfigurationsId !== undefined && isWirkarbeit(register));
  const konfigurationen = [...groupBy(configured, ({ konfigurationsId }) => konfigurationsId)].map(
    ([id, own]): Konfiguration => ({ name: JSON.stringify(id), packages: [...groupBy(own, packageOf).values()] }),
  );
  const malformed = konfigurationen.flatMap((konfiguration) => checkPackages(konfiguration, path));
  // What the configurations share cannot be judged while one of them is malformed.
  return [
    ...checkPresence(registers, path),
    ...(malformed.length > 0 ? malformed : checkTogether(konfigurationen, path)),
  ];
}

interface Konfiguration {
  name: string;
  packages: readonly (readonly Register[])[];
}

function isWirkarbeit(register: Register): boolean {
  return isZaehlerstand(register) && (register.messgroesse === 1 || register.messgroesse === 2);
}

function isTotalOnly(registers: readonly Register[]): boolean {
  return registers.every(({ tarif }) => tarif === TOTAL);
}

function checkPresence(registers: readonly Register[], path: string): Problem[] {
  const problems: Problem[] = [];
  const lacking = registers.filter((each) => each.gateway && isZaehlerstand(each) && !each.konfigurationsId);
  if (lacking.length > 0) {
    const message = `In ${path}, a gateway gives the Zählerstand ${codesOf(lacking)} without a Konfigurations-ID. Add one, even before the gateway is configured.`;
    problems.push(warning('MISSING_KONFIGURATIONS_ID', message));
  }
  const stray = registers.filter((each) => each.zaehler && !each.gateway && each.konfigurationsId);
  if (stray.length > 0) {
    const message = `In ${path}, ${codesOf(stray)} has a Konfigurations-ID, but belongs to no gateway. Name the gateway, or leave the ID out.`;
    problems.push(warning('UNEXPECTED_KONFIGURATIONS_ID', message));
  }
  return problems;
}

function checkPackages({ name, packages }: Konfiguration, path: string): Problem[] {
  const totals = packages.filter(isTotalOnly);
  const [tariffed, ...more] = packages.filter((each) => !isTotalOnly(each));
  const tarife = new Set(tariffed?.map(({ tarif }) => tarif));
  const complete = !tariffed || (tarife.has(TOTAL) && tarife.has(FEHLERREGISTER) && tarife.size >= 4);
  if (totals.length === 1 && more.length === 0 && complete) return [];
  const needed = tariffed
    ? 'With a Zählzeit it takes the tariffs 0, 63 and at least two more on one channel, and the total of the mME on another.'
    : 'Without a Zählzeit it takes exactly one register.';
  const message = `In ${path}, the Konfigurations-ID ${name} has ${codesOf(packages.flat())}. ${needed}`;
  return [warning('INVALID_OBIS_PACKAGE', message)];
}

function checkTogether(konfigurationen: readonly Konfiguration[], path: string): Problem[] {
  const problems: Problem[] = [];
  const packages = konfigurationen.flatMap((konfiguration) => konfiguration.packages);
  for (const totals of groupBy(packages.filter(isTotalOnly).flat(), ({ messgroesse }) => messgroesse).values()) {
    if (new Set(totals.map(packageOf)).size === 1) continue;
    const message = `In ${path}, the register of the mME is ${codesOf(totals)}. Give it one OBIS code in all Konfigurations-IDs.`;
    problems.push(warning('OBIS_CHANNEL_CONFLICT', message));
  }
  for (const sharing of groupBy(packages, (registers) => registers[0]?.kanal).values()) {
    if (sharing.length === 1 || sharing.every(isTotalOnly)) continue;
    const message = `In ${path}, several packages share a channel in ${codesOf(sharing.flat())}. Give each package with a Zählzeit its own.`;
    problems.push(warning('OBIS_CHANNEL_CONFLICT', message));
  }
  return problems;
}
