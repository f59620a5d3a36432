import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import type { Value, ValueType } from '../../katalog/value-type.js';
import type { Problem } from '../problem.js';
import type { Values } from '../statement.js';
import { checkFormats, holdsFormat } from './formats.js';
import { checkKonfigurationsIds } from './konfigurations-id.js';
import { checkObisChannels } from './obis-channels.js';
import { registersIn } from './registers.js';

/** What is doubtful in the values of one object for one period, from UTILMD or a push. All findings are warnings. */
export function checkValues(objekttyp: Objekttyp, values: Values, segment?: number): Problem[] {
  const problems: Problem[] = [];
  for (const path in values) {
    const value = values[path] ?? null;
    const stammdatum = value !== null && findStammdatum(objekttyp, path);
    if (!stammdatum || !holdsFormat(stammdatum.type)) continue;
    for (const entry of valuesIn(stammdatum, value)) {
      for (const problem of check(stammdatum.type, entry, path))
        problems.push(segment === undefined ? problem : { ...problem, segment });
    }
  }
  return problems;
}

/** Takes apart a Stammdatum that is kept as a map, by list item or by order. A null there only clears its entry. */
export function valuesIn({ within, perOrder }: Stammdatum, value: Value): Value[] {
  return within || perOrder ? Object.values<Value | null>(value as Values).filter((entry) => entry !== null) : [value];
}

function check(type: ValueType, value: Value, path: string): Problem[] {
  const malformed = checkFormats(type, value, path);
  const registers = registersIn(type, value);
  if (registers.length === 0) return malformed;
  return [...malformed, ...checkObisChannels(registers, path), ...checkKonfigurationsIds(registers, path)];
}
