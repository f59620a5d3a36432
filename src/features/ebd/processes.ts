import { clearedChangeOf, DATENCLEARING } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { settlingTree } from '../../katalog/clearing.js';
import { IMPOSED } from '../../katalog/fristen.js';
import type { Marktrolle } from '../../katalog/market.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { berechtigtenRolle } from '../clearing/views.js';
import { answerAbmeldung, answerAnmeldung, answerNeuanlage } from './answers/of-netzbetreiber.js';
import {
  answerAbmeldungOfNb,
  answerBeendigung,
  answerGrundversorgung,
  answerKuendigung,
  answerZuordnung,
} from './answers/of-supplier.js';
import type { Answerer } from './answers/plan.js';
import { answerStornierung } from './answers/stornierung.js';
import type { Dossier } from './dossier/dossier.js';
import type { JudgedPaket } from './dossier/produktpakete.js';
import { withdrawnBy } from './dossier/replies.js';
import { paketeOfAnmeldung } from './rules/lieferbeginn.js';
import { paketeOfNeuanlage } from './rules/neuanlage.js';
import { viewInClearing } from './rules/stammdaten.js';
import type { ProcessMessage } from './utilmd/message.js';

/** How a request about a Zuordnung is decided and answered. */
export interface Process {
  /** The role of the party that answers. A Stornierung has that of the request which it withdraws; see `processIn`. */
  rolle?: Marktrolle;
  ebd: string;
  /** The tree that follows where the first gives no code, once the old suppliers have been asked. */
  second?: string;
  answer: Answerer;
  pakete?: (dossier: Dossier) => Promise<JudgedPaket[]>;
}

const LIEFERBEGINN: Process = {
  rolle: 'NB',
  ebd: 'E_0622',
  second: 'E_0623',
  answer: answerAnmeldung,
  pakete: paketeOfAnmeldung,
};
const NEUANLAGE: Process = { rolle: 'NB', ebd: 'E_0608', answer: answerNeuanlage, pakete: paketeOfNeuanlage };

const PROCESSES = new Map<string, Process>([
  ['55001', LIEFERBEGINN],
  ['55077', LIEFERBEGINN],
  ['55600', NEUANLAGE],
  ['55601', NEUANLAGE],
  ['55004', { rolle: 'NB', ebd: 'E_0607', answer: answerAbmeldung }],
  ['55007', { rolle: 'LF', ebd: 'E_0609', answer: answerAbmeldungOfNb }],
  ['55010', { rolle: 'LF', ebd: 'E_0624', answer: answerBeendigung }],
  ['55013', { rolle: 'LF', ebd: 'E_0615', answer: answerGrundversorgung }],
  ['55016', { rolle: 'LF', ebd: 'E_0614', answer: answerKuendigung }],
  ['55022', { ebd: 'S_0086', answer: answerStornierung }],
  ['55607', { rolle: 'LF', ebd: 'E_0603', answer: answerZuordnung }],
]);

/** Fall 2 to 4 of a 55607 have trees of their own. */
const TREE_OF_FALL = new Map([
  ['ZW9', 'E_0604'],
  ['ZX0', 'E_0605'],
  ['ZX1', 'E_0606'],
]);

export function processOf({ pid, kategorie, ergaenzung }: ProcessMessage): Process | undefined {
  const process = IMPOSED.has(kategorie) ? undefined : PROCESSES.get(pid);
  const ebd = pid === '55607' && TREE_OF_FALL.get(ergaenzung);
  return process && ebd ? { ...process, ebd } : process;
}

/** The process of a dossier's request, with the role that answers it wherever that can be known. */
export async function processIn(dossier: Pick<Dossier, 'request' | 'records'>): Promise<Process | undefined> {
  const process = processOf(dossier.request);
  if (!process || process.rolle) return process;
  const withdrawn = await withdrawnBy(dossier);
  return { ...process, rolle: withdrawn && processOf(withdrawn)?.rolle };
}

/** Whether the hub may know a tree for a Vorgang with this PID. */
export function isDecidable(pid: string): boolean {
  return PROCESSES.has(pid) || CHANGE_PIDS.get(pid)?.answerPid !== undefined || clearedChangeOf(pid) !== undefined;
}

/** The tree for a Stammdatenänderung, or for a Rückmeldung or Anfrage about one. */
export async function clearingTreeOf(dossier: Dossier): Promise<string | undefined> {
  const { pid, kategorie, codes } = dossier.request;
  const change = CHANGE_PIDS.get(pid);
  if (change) {
    const rolle = berechtigtenRolle(change, await viewInClearing(dossier, change));
    return rolle && change.ebd[rolle];
  }
  const cleared = clearedChangeOf(pid);
  if (!cleared) return undefined;
  const answering = Object.entries(cleared.ebd) as [Marktrolle, string][];
  const [rolle] = answering.find(([, ebd]) => ebd === codes[0]?.ebd) ?? answering[0]!;
  return settlingTree(cleared, rolle, kategorie === DATENCLEARING ? 'ANFRAGE' : 'RUECKMELDUNG');
}
