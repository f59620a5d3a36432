import {
  defaultFieldResolver,
  defaultTypeResolver,
  getArgumentValues,
  GraphQLEnumType,
  GraphQLError,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  locatedError,
  responsePathAsArray,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type FieldNode,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type ResponsePath,
} from 'graphql';
import { collectFields, collectSubfields } from 'graphql/execution/collectFields.js';
import { HubError } from '../../hub/errors.js';
import { Places } from '../../hub/places.js';
import type { Context } from '../context.js';
import { formatError } from '../errors.js';
import { COSTLY, DEAR, declaredCostOf } from '../guards/check-cost.js';
import type { Work } from '../guards/work.js';
import { JsonWriter, type Json } from './json-writer.js';
import type { Prepared } from './prepare.js';

/** A finished part of the answer, or the error that makes the nearest nullable part above it null. */
type Built = Json | GraphQLError;
type Eventually<T> = T | Promise<T>;

/** A field of an object type with all its selections in one place of the answer. */
interface Selected {
  key: string;
  nodes: readonly FieldNode[];
  definition: GraphQLField<unknown, unknown>;
}

/** The members of one object or list of the answer. */
interface Members {
  brackets: '{}' | '[]';
  length: number;
  labelOf(index: number): string;
  build(index: number): Eventually<Built>;
  /** Whether each member must be finished before the next begins. */
  serial?: boolean;
}

/** The most members of one object or list that are under way at once. Their look-ups share statements. */
const WINDOW = 128;
/** Beyond this many members under way in the whole answer, each object and list goes on with one at a time. */
const MAX_PENDING = 1_000;
/** The resolvers of an operation's dear fields run only while their costs add up to no more than this. */
const DEAR_AT_ONCE = 500;
/** So much of a page is built without a rest, which would split the look-ups of an ordinary page over more statements. */
const UNPACED_PAGE_COST = 6_000;
const CHARACTERS_PER_COST = 100;
/** The memory of an entry of a long list, such as a Vorgang or an event. A `Reading` counts the states itself. */
const BYTES_PER_ENTRY = 1_000;
const META_FIELDS = new Map(
  [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef].map((field) => [field.name, field]),
);

/**
 * Executes an operation, and gives its answer as JSON. It takes the place of graphql-js's `execute`, which starts all fields
 * at once, cannot be interrupted and keeps the whole answer as objects. Here a part becomes text as soon as it is finished,
 * the text is counted, and the work runs in the slices of its token. An answer whose work is stopped has no data.
 */
export async function buildAnswer(prepared: Prepared, context: Context, work: Work, root?: unknown): Promise<Json> {
  if (prepared.cost >= COSTLY) await work.enter(work.account.costly);
  return new AnswerBuilder(prepared, context, work, root).build();
}

class AnswerBuilder {
  private readonly selections = new Map<readonly FieldNode[], Map<GraphQLObjectType, Selected[]>>();
  private readonly fragments: GraphQLResolveInfo['fragments'];
  private readonly dearPlaces = new Places(DEAR_AT_ONCE);
  private readonly isMutation: boolean;
  private errors: JsonWriter | undefined;
  private bytes = 0;
  private pending = 0;
  private hasStalled = false;
  /** The cost of the work so far, and the cost up to which it is spared all pacing. */
  private spent = 0;
  private unpacedUntil = COSTLY;

  constructor(
    private readonly prepared: Prepared,
    private readonly context: Context,
    private readonly work: Work,
    private readonly root: unknown,
  ) {
    this.fragments = Object.assign(Object.create(null), Object.fromEntries(prepared.fragments));
    this.isMutation = prepared.operation.operation === 'mutation';
  }

  async build(): Promise<Json> {
    const { schema, operation, variables } = this.prepared;
    const type = schema.getRootType(operation.operation)!;
    const fields = selectedOf(type, collectFields(schema, this.fragments, variables, type, operation.selectionSet));
    const data = await this.object(type, fields, this.root, undefined);
    if (data instanceof GraphQLError) {
      const { stopped } = this.work;
      const isStop = !stopped || data.originalError === stopped;
      if (stopped) this.errors = undefined;
      this.report(this.textOf(isStop ? data : stopped));
    }
    const answer = new JsonWriter('{');
    if (this.errors) answer.write(this.errors.end('],'));
    return answer
      .write('"data":')
      .write(data instanceof GraphQLError ? 'null' : data)
      .end('}');
  }

  private object(type: GraphQLObjectType, fields: Selected[], source: unknown, path?: ResponsePath): Eventually<Built> {
    return this.members({
      brackets: '{}',
      length: fields.length,
      labelOf: (index) => `"${fields[index]!.key}":`,
      build: (index) => this.field(type, fields[index]!, source, path),
      serial: this.isMutation && !path,
    });
  }

  /** Builds members in windows. It returns only when none is under way any more, so no work outlives its answer. */
  private members({ brackets, length, labelOf, build, serial }: Members): Eventually<Built> {
    const writer = new JsonWriter(brackets[0]);
    let [started, written] = [0, 0];
    const write = (window: readonly Built[]): GraphQLError | undefined => {
      for (const built of window) {
        if (built instanceof GraphQLError) return built;
        writer.write(written > 0 ? `,${labelOf(written)}` : labelOf(written)).write(built);
        written++;
      }
      return undefined;
    };
    const proceed = (): Eventually<Built> => {
      while (started < length) {
        const window: Eventually<Built>[] = [];
        let pending = 0;
        while (started < length && window.length < WINDOW) {
          if (pending > 0 && (this.pending >= MAX_PENDING || serial)) break;
          const built = build(started++);
          window.push(built);
          if (built instanceof GraphQLError) break;
          if (built instanceof Promise) [pending, this.pending] = [pending + 1, this.pending + 1];
        }
        if (pending > 0) {
          return Promise.all(window).then((finished) => {
            this.pending -= pending;
            return write(finished) ?? proceed();
          });
        }
        const failure = write(window as Built[]);
        if (failure) return failure;
      }
      return writer.end(brackets[1]!);
    };
    return proceed();
  }

  private field(
    parentType: GraphQLObjectType,
    field: Selected,
    source: unknown,
    prev?: ResponsePath,
  ): Eventually<Built> {
    const { key, nodes, definition } = field;
    const { schema, operation, variables } = this.prepared;
    const info: GraphQLResolveInfo = {
      fieldName: definition.name,
      fieldNodes: nodes,
      returnType: definition.type,
      parentType,
      path: { prev, key, typename: parentType.name },
      schema,
      fragments: this.fragments,
      rootValue: this.root,
      operation,
      variableValues: variables,
    };
    return this.position(definition.type, info, info.path, () => {
      if (this.isMutation && !prev) this.work.requireWanted();
      this.count(key.length + '"":,'.length);
      const args = getArgumentValues(definition, nodes[0]!, variables);
      const call = (): unknown => (definition.resolve ?? defaultFieldResolver)(source, args, this.context, info);
      // Each field that takes arguments may go through all of a large request again.
      const resolve = this.work.large && nodes[0]!.arguments?.length ? () => this.work.stall(call, this.payer()) : call;
      const cost = declaredCostOf(definition, () => args);
      this.spent += cost;
      return cost < DEAR ? resolve() : this.resolveDear(cost, resolve);
    });
  }

  /** A large request's first resolver runs on the pause of the steps before it. Each further one waits for its own. */
  private payer(): object {
    const payer = this.hasStalled ? {} : this.work;
    this.hasStalled = true;
    return payer;
  }

  private async resolveDear(cost: number, resolve: () => unknown): Promise<unknown> {
    const value = await this.dearPlaces.during(() => this.paced(resolve), cost);
    if (cost >= COSTLY) {
      await this.work.account.share.turn();
      if (!this.isMutation) this.work.requireWanted();
      this.unpacedUntil = this.spent + UNPACED_PAGE_COST;
    }
    return value;
  }

  /** One field or list entry. It never throws or rejects. */
  private position(
    type: GraphQLOutputType,
    info: GraphQLResolveInfo,
    path: ResponsePath,
    produce: () => unknown,
  ): Eventually<Built> {
    const settle = (built: Built): Built =>
      built instanceof GraphQLError && !(type instanceof GraphQLNonNull) ? this.nullFor(built) : built;
    const fail = (thrown: unknown): Built => settle(locatedError(thrown, info.fieldNodes, responsePathAsArray(path)));
    try {
      const built = this.paced(() => {
        const value = produce();
        if (!(value instanceof Promise)) return this.complete(type, info, path, value);
        return value.then((resolved) => this.paced(() => this.complete(type, info, path, resolved)));
      });
      return built instanceof Promise ? built.then(settle, fail) : settle(built);
    } catch (thrown) {
      return fail(thrown);
    }
  }

  private complete(
    declared: GraphQLOutputType,
    info: GraphQLResolveInfo,
    path: ResponsePath,
    value: unknown,
  ): Eventually<Built> {
    if (value instanceof Error) throw value;
    const type = declared instanceof GraphQLNonNull ? declared.ofType : declared;
    if (value === null || value === undefined) {
      if (type === declared) return this.counted('null');
      throw new Error(`Cannot return null for non-nullable field ${info.parentType.name}.${info.fieldName}.`);
    }
    if (type instanceof GraphQLScalarType || type instanceof GraphQLEnumType) {
      return this.counted(JSON.stringify(type.serialize(value)));
    }
    this.count('{},'.length);
    if (type instanceof GraphQLList) return this.list(type.ofType, info, path, [...(value as Iterable<unknown>)]);
    const objectType = type instanceof GraphQLObjectType ? type : this.typeOf(type, info, value);
    return this.object(objectType, this.subfieldsOf(objectType, info.fieldNodes), value, path);
  }

  private list(
    type: GraphQLOutputType,
    info: GraphQLResolveInfo,
    prev: ResponsePath,
    items: unknown[],
  ): Eventually<Built> {
    const held = items.length > WINDOW && typeof items[0] === 'object' ? items.length * BYTES_PER_ENTRY : 0;
    this.work.hold(held);
    const built = this.members({
      brackets: '[]',
      length: items.length,
      labelOf: () => '',
      build: (key) => this.position(type, info, { prev, key, typename: undefined }, () => items[key]),
    });
    if (held === 0) return built;
    return Promise.resolve(built).finally(() => this.work.release(held));
  }

  /** The schema's interfaces and unions all tell an object's type at once. */
  private typeOf(type: GraphQLAbstractType, info: GraphQLResolveInfo, value: unknown): GraphQLObjectType {
    const name = (type.resolveType ?? defaultTypeResolver)(value, this.context, info, type) as string;
    return info.schema.getType(name) as GraphQLObjectType;
  }

  private subfieldsOf(type: GraphQLObjectType, nodes: readonly FieldNode[]): Selected[] {
    let byType = this.selections.get(nodes);
    if (!byType) this.selections.set(nodes, (byType = new Map()));
    let fields = byType.get(type);
    if (!fields) {
      const { schema, variables } = this.prepared;
      fields = selectedOf(type, collectSubfields(schema, this.fragments, variables, type, nodes));
      byType.set(type, fields);
    }
    return fields;
  }

  private paced<T>(step: () => T): T | Promise<Awaited<T>> {
    if (++this.spent < this.unpacedUntil) return step();
    return this.work.account.share.run(() => {
      // A mutation that has begun is finished and gets its receipt, whatever the time.
      if (!this.isMutation) this.work.requireWanted();
      return step();
    });
  }

  private nullFor(error: GraphQLError): Built {
    if (this.work.stopped) return error;
    try {
      this.report(this.counted(this.textOf(error)));
      return 'null';
    } catch {
      // The error has taken the answer beyond a limit, and `build` reports that.
      return error;
    }
  }

  private textOf(error: Error): string {
    return JSON.stringify(formatError(error, this.context.hub.logger));
  }

  private report(error: string): void {
    this.errors = (this.errors?.write(',') ?? new JsonWriter('"errors":[')).write(error);
  }

  private counted(text: string): string {
    this.spent += text.length / CHARACTERS_PER_COST;
    this.count(Buffer.byteLength(text));
    return text;
  }

  private count(bytes: number): void {
    const { maxAnswerBytes } = this.context.limits;
    if ((this.bytes += bytes) > maxAnswerBytes) {
      const message = `The answer is larger than the limit of ${maxAnswerBytes} bytes. Ask for smaller pages or fewer fields.`;
      this.work.stop(new HubError('ANSWER_TOO_LARGE', message));
    }
    this.work.hold(bytes);
  }
}

function selectedOf(type: GraphQLObjectType, collected: Map<string, readonly FieldNode[]>): Selected[] {
  return [...collected].map(([key, nodes]) => {
    const name = nodes[0]!.name.value;
    return { key, nodes, definition: META_FIELDS.get(name) ?? type.getFields()[name]! };
  });
}
