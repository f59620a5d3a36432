import { createUnionType, Field, ObjectType } from 'type-graphql';
import { enumOf } from '../../../api/types/enums.js';
import { endOf } from '../../../api/types/lokation.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { addField } from '../../../api/types/value-types.js';
import { replaceKind, type Nested } from '../../../domain/nest.js';
import type { Instant } from '../../../domain/period.js';
import type { Page } from '../../../hub/read/page.js';
import { MABIS_RECORDS } from '../../../katalog/mabis/index.js';
import { MABIS_TYPEN, type MabisTyp } from '../../../katalog/market.js';
import type { RecordType } from '../../../katalog/value-type.js';
import type { MabisSlice } from '../objects.js';

/** A MaBiS object in an answer. Its fields come from the catalogue. */
export interface MabisNode<T extends MabisTyp = MabisTyp> {
  readonly slice: MabisSlice<T>;
}

type NodeClass = new (slice: MabisSlice) => MabisNode;

export const MABIS_TYPES = Object.fromEntries(MABIS_TYPEN.map((typ) => [typ, nodeType(typ)])) as Readonly<
  Record<MabisTyp, NodeClass>
>;

export const MabisTypEnum = enumOf('MabisTyp', 'The kinds of object of balancing that the hub keeps.', MABIS_TYPEN);

export const MabisObjekt = createUnionType({ name: 'MabisObjekt', types: () => Object.values(MABIS_TYPES) });

export function nodeOf(slice: MabisSlice): MabisNode;
export function nodeOf(slice: MabisSlice | undefined): MabisNode | null;
export function nodeOf(slice: MabisSlice | undefined): MabisNode | null {
  return slice ? new MABIS_TYPES[slice.view.objekttyp](slice) : null;
}

/** A record as its GraphQL type has it. */
export function outputOf(type: RecordType, fields: object): object {
  const set = Object.entries(fields).filter(([, value]) => value !== undefined);
  return replaceKind(type, Object.fromEntries(set) as Nested, 'marktpartner', (id) => ({ id })) as object;
}

export function mapped<From, To>({ nodes, pageInfo }: Page<From>, map: (node: From) => To): Page<To> {
  return { nodes: nodes.map(map), pageInfo };
}

function nodeType(typ: MabisTyp): NodeClass {
  const record: RecordType = MABIS_RECORDS[typ];
  class Node implements MabisNode {
    readonly validFrom: Instant;
    readonly validUntil: Instant | null;

    constructor(readonly slice: MabisSlice) {
      Object.assign(this, outputOf(record, slice.values));
      this.validFrom = slice.from;
      this.validUntil = endOf(slice);
    }
  }
  for (const [name, field] of Object.entries(record.fields)) addField(Node, name, field, 'output');
  // A list is of one month, and has no course in time.
  if (typ !== 'MABIS_LISTE') {
    Field(() => InstantScalar, { simple: true, description: 'Since when nothing of it has changed.' })(
      Node.prototype,
      'validFrom',
    );
    Field(() => InstantScalar, { simple: true, nullable: true, description: 'When it changes next.' })(
      Node.prototype,
      'validUntil',
    );
  }
  ObjectType(record.name, { description: record.description })(Node);
  return Node;
}
