import { graphql } from '../hub/client.js';
import type { Bounds } from '../hub/types.js';

export interface ErasureInput {
  lokationId: string;
  from: string;
  until: string | null;
  stammdaten: string[] | null;
  reference: string | null;
}

export interface Report {
  id: string | null;
  erased: { stammdatum: string; value: string }[];
  remaining: (Bounds & { lokationId: string; stammdatum: string; value: string })[];
  vorgaenge: number;
  interchanges: number;
  unacknowledged: string[];
  parties: string[];
}

export interface Erasure extends Bounds {
  id: string;
  recordedAt: string;
  stammdaten: string[];
  reference: string | null;
  vorgaenge: number;
}

const ERASE = `mutation ($input: ErasureInput!, $dryRun: Boolean) {
  erasePersonalData(input: $input, dryRun: $dryRun) {
    id erased { stammdatum value } remaining { lokationId stammdatum value from until }
    vorgaenge interchanges unacknowledged parties
  }
}`;

const LIST = `query ($id: ID) {
  erasures(lokationId: $id) { nodes { id recordedAt from until stammdaten reference vorgaenge } }
}`;

export async function erase(input: ErasureInput, dryRun: boolean): Promise<Report> {
  return (await graphql<{ erasePersonalData: Report }>(ERASE, { input, dryRun })).erasePersonalData;
}

export async function loadErasures(id: string): Promise<Erasure[]> {
  return (await graphql<{ erasures: { nodes: Erasure[] } }>(LIST, { id })).erasures.nodes;
}
