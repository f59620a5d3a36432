import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten.js';
import type { Problem } from '../problem.js';
import type { Values } from '../statement.js';
import { checkFormats } from './formats.js';

/** What is doubtful in the values of one object for one period, from UTILMD or a push. All findings are warnings. */
export function checkValues(objekttyp: Objekttyp, values: Values, segment?: number): Problem[] {
  const problems: Problem[] = [];
  for (const [path, value] of Object.entries(values)) {
    const stammdatum = value !== null && findStammdatum(objekttyp, path);
    if (!stammdatum) continue;
    const isMap = stammdatum.within !== undefined || stammdatum.perOrder;
    for (const each of isMap ? Object.values(value) : [value])
      problems.push(...checkFormats(stammdatum.type, each, path));
  }
  return segment === undefined ? problems : problems.map((problem) => ({ ...problem, segment }));
}
