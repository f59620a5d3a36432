import { Field, ObjectType } from 'type-graphql';
import { EDGES } from '../../domain/edges.js';
import { nestedFieldsOf, replaceKind, typeName } from '../../domain/nest.js';
import type { Page } from '../../hub/read/page.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { Lokation, type LokationConnection } from './lokation.js';
import { addField } from './value-types.js';

type LokationClass = new (visible: VisibleSlice) => Lokation;

export const NAMES: Readonly<Record<Objekttyp, { one: string; many: string; description: string }>> = {
  MARKTLOKATION: {
    one: 'marktlokation',
    many: 'marktlokationen',
    description: 'MaLo: a place where energy is consumed or generated, as it is supplied and balanced.',
  },
  MESSLOKATION: { one: 'messlokation', many: 'messlokationen', description: 'MeLo: a place where energy is measured.' },
  NETZLOKATION: { one: 'netzlokation', many: 'netzlokationen', description: 'NeLo: a connection to the grid.' },
  TECHNISCHE_RESSOURCE: {
    one: 'technischeRessource',
    many: 'technischeRessourcen',
    description: 'TR: a plant that consumes, generates or stores energy.',
  },
  STEUERBARE_RESSOURCE: {
    one: 'steuerbareRessource',
    many: 'steuerbareRessourcen',
    description: 'SR: the point through which plants are controlled.',
  },
  TRANCHE: {
    one: 'tranche',
    many: 'tranchen',
    description: 'A share of what a Marktlokation generates, with a supplier of its own.',
  },
};

function objectType(objekttyp: Objekttyp): LokationClass {
  class Slice extends Lokation {}
  // Each field is a getter, so that an answer follows only the edges that it asks for.
  const define = (name: string, read: (visible: VisibleSlice) => unknown): void => {
    Object.defineProperty(Slice.prototype, name, {
      get(this: Lokation) {
        return read(this.visible);
      },
    });
  };

  for (const { name, description, type, pick } of nestedFieldsOf(objekttyp)) {
    if (type.kind === 'lokation') {
      Field(() => OBJECT_TYPES[type.objekttyp], { simple: true, nullable: true, description })(Slice.prototype, name);
      define(name, (visible) => {
        const id = visible.slice.values[name] as string | undefined;
        return id && follow(visible, id, type.objekttyp);
      });
    } else {
      addField(Slice, name, { type, description }, 'output');
      define(name, ({ slice }) => replaceKind(type, pick(slice.values) ?? null, 'marktpartner', (id) => ({ id })));
    }
  }

  for (const [name, target] of Object.entries(EDGES[objekttyp])) {
    const description = 'Those that are connected to it at this instant and that you may see.';
    Field(() => [OBJECT_TYPES[target]], { simple: true, description })(Slice.prototype, name);
    define(name, async (visible) => {
      const ids = (visible.slice.values[name] ?? []) as readonly string[];
      return (await Promise.all(ids.map((id) => follow(visible, id, target)))).filter(Boolean);
    });
  }

  ObjectType(typeName(objekttyp), { implements: Lokation, description: NAMES[objekttyp].description })(Slice);
  return Slice;
}

export const OBJECT_TYPES = Object.fromEntries(
  OBJEKTTYPEN.map((objekttyp) => [objekttyp, objectType(objekttyp)]),
) as Readonly<Record<Objekttyp, LokationClass>>;

/** The GraphQL object of a slice. Null without a slice, or where the object is not of the type that is asked for. */
export function lokationOf(visible: VisibleSlice | undefined, objekttyp?: Objekttyp): Lokation | null {
  if (!visible || (objekttyp && visible.slice.objekttyp !== objekttyp)) return null;
  return new OBJECT_TYPES[visible.slice.objekttyp](visible);
}

export function connectionOf({ nodes, pageInfo }: Page<VisibleSlice>): LokationConnection {
  return { nodes: nodes.map((visible) => lokationOf(visible)!), pageInfo };
}

/** Every ID in a value goes through the reader's view of that object before it is shown. */
export async function follow(from: VisibleSlice, id: string, objekttyp?: Objekttyp): Promise<Lokation | null> {
  return lokationOf(await from.reading.follow(id, from.slice.at, from.knownAt), objekttyp);
}
