import { checkMpId } from '../domain/ids.js';
import { badInput } from './errors.js';

export function requireMpId(field: string, id: string): void {
  const problem = checkMpId(id);
  if (problem) throw badInput(`${field}: ${problem.message}`);
}
