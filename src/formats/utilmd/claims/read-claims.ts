import { warning } from '../../../domain/problem.js';
import type { Claim } from '../../../domain/statement.js';
import { MABIS_SENDERS } from '../../../katalog/mabis/index.js';
import type { Marktrolle } from '../../../katalog/market.js';
import { CHANGE_PIDS, changesAnsweredBy } from '../../../katalog/pids/change-pids.js';
import { namesCustomer, ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { mabisClaims } from '../mabis/claims.js';
import type { Vorgang } from '../vorgang.js';
import { customerClaims } from './anmeldung.js';
import { buendelClaims } from './buendel.js';
import { changeClaims } from './change.js';
import { clearedChangeOf, reportWarnings } from './read-rueckmeldung.js';
import { zuordnungClaims } from './zuordnung.js';

/** What a Vorgang says, by its PID. One that changes nothing has no claims, whether or not we know its PID. */
export function readClaims(vorgang: Vorgang, hasReference: boolean): Claim[] {
  const { pid, header, segments, problems } = vorgang;
  const step = ZUORDNUNG_PIDS.get(pid)?.step;
  if (step) return zuordnungClaims(vorgang, step, hasReference);
  if (namesCustomer(pid)) return customerClaims(vorgang);
  const mabis = mabisClaims(vorgang);
  if (mabis) return mabis;

  const cleared = clearedChangeOf(pid);
  if (cleared) problems.push(...reportWarnings(vorgang, cleared));

  const change = CHANGE_PIDS.get(pid);
  const { version } = header.type;
  if (!change || !version || change.kind === 'recorded') return [];
  if (!change.versions.includes(version)) {
    const message = `${version} has no use case ${pid}, so this Vorgang changes nothing. Send it in ${change.versions.join(' or ')}.`;
    problems.push(warning('PID_NOT_IN_VERSION', message, segments[0].position));
    return [];
  }
  return change.kind === 'buendel' ? buendelClaims(vorgang) : changeClaims(vorgang, change, version);
}

/** The role that sends a PID. Undefined where several do, or the catalogue does not know the PID. */
export function senderRolleOf(pid: string): Marktrolle | undefined {
  const known = CHANGE_PIDS.get(pid) ?? ZUORDNUNG_PIDS.get(pid);
  if (known) return known.sender;
  const senders = new Set(MABIS_SENDERS.get(pid) ?? changesAnsweredBy(pid).flatMap(({ recipients }) => recipients));
  return senders.size === 1 ? [...senders][0] : undefined;
}
