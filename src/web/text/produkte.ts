import { formatDecimal } from './format.js';
import { labelOf } from './names.js';

/** The unit of a product's number, where it takes one. */
export function unitOf(name: string, eigenschaft?: string | null): '%' | 'kWh' | undefined {
  if (eigenschaft === 'PROZENTUAL') return '%';
  return name.startsWith('JAHRESVERBRAUCHSPROGNOSE') ? 'kWh' : undefined;
}

/** A product of a Produktpaket in words. `name` is its code where the hub does not know it. */
export function describeProdukt(name: string, eigenschaft?: string | null, wert?: string | null): string {
  const unit = unitOf(name, eigenschaft);
  const amount = unit && wert && /^\d+(\.\d+)?$/.test(wert) ? `${formatDecimal(wert)} ${unit}` : wert;
  const said = [eigenschaft && labelOf(eigenschaft), amount].filter(Boolean).join(' ');
  return said ? `${labelOf(name)}: ${said}` : labelOf(name);
}
