import { Field, ID, InputType, Int, ObjectType, UseMiddleware } from 'type-graphql';
import { REQUIRED_UNLESS_MERGED } from '../../domain/push/input.js';
import { MERGED_RECORDS } from '../../domain/push/merge.js';
import type { DerivableField } from '../../katalog/declare.js';
import type { EnumType, RecordType, ValueType } from '../../katalog/value-type.js';
import { Marktpartner } from './common.js';
import { enumOfCodes } from './enums.js';
import { DecimalScalar, InstantScalar } from './scalars.js';

export type Side = 'output' | 'input';

const built = new Map<string, { shape: string; type: object }>();

/** The TypeGraphQL type of a value of the catalogue. */
export function typeOf(type: ValueType, side: Side): object {
  switch (type.kind) {
    case 'text':
      return String;
    case 'decimal':
      return DecimalScalar;
    case 'int':
      return Int;
    case 'boolean':
      return Boolean;
    case 'instant':
      return InstantScalar;
    case 'marktpartner':
      return side === 'output' ? Marktpartner : ID;
    case 'lokation':
      if (side === 'input') return ID;
      throw new Error('A reference to an object must be a Stammdatum of its own, so that a view can hide it.');
    case 'enum':
      return once(type.name, type, () => enumOfCodes(type.name, type.values));
    case 'list':
      return [typeOf(type.item, side)];
    case 'record':
      return recordType(type, side);
  }
}

export function addField(target: Function, name: string, field: DerivableField, side: Side): void {
  const type = typeOf(field.type, side);
  const derive = side === 'output' ? field.derive : undefined;
  if (derive) UseMiddleware(async ({ root }, next) => (await next()) ?? derive(root))(target.prototype, name);
  Field(() => type, { nullable: !field.required, description: field.description, simple: !derive })(
    target.prototype,
    name,
  );
}

function recordType(record: RecordType, side: Side): object {
  const name = side === 'output' ? record.name : `${record.name}Input`;
  return once(name, record, () => {
    class Record {}
    // A merge may leave out any field, so the reader of a push checks for the required ones.
    const isLoose = side === 'input' && MERGED_RECORDS.has(record.name);
    for (const [field, declared] of Object.entries(record.fields))
      addField(Record, field, isLoose && declared.required ? loosened(declared) : declared, side);
    (side === 'output' ? ObjectType : InputType)(name, { description: record.description })(Record);
    return Record;
  });
}

function loosened({ type, description }: DerivableField): DerivableField {
  return { type, description: `${description ?? ''} ${REQUIRED_UNLESS_MERGED}`.trim() };
}

/** The catalogue may declare a name several times, as long as GraphQL could not tell the declarations apart. */
function once(name: string, declared: EnumType | RecordType, build: () => object): object {
  const shape = shapeOf(declared);
  if (!built.has(name)) built.set(name, { shape, type: build() });
  const known = built.get(name)!;
  if (known.shape !== shape) throw new Error(`The catalogue has two types named ${name}: ${known.shape} and ${shape}.`);
  return known.type;
}

function shapeOf(type: ValueType): string {
  if (type.kind === 'list') return `[${shapeOf(type.item)}]`;
  if (type.kind === 'enum') return `${type.name}(${Object.keys(type.values).join()})`;
  if (type.kind !== 'record') return type.kind;
  const fields = Object.entries(type.fields).map(([name, field]) => {
    return `${name}: ${shapeOf(field.type)}${field.required ? '!' : ''}`;
  });
  return `${type.name} { ${fields.join(', ')} }`;
}
