import {
  getNamedType,
  isAbstractType,
  isObjectType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLOutputType,
} from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import type { OutgoingHttpHeaders } from 'node:http';
import type { Context } from '../context.js';
import { schema } from '../schema.js';

/** Compiling takes as long as some dozen answers. */
export const COMPILE_AFTER = 20;
/** With the fragments written out. It bounds the code that one document becomes. */
const MAX_FIELDS = 1_000;
/** Of one document, by operation and `Accept`. */
const MAX_FORMS = 4;

/** The body of a POST, as yet unchecked. */
export interface OperationRequest {
  query?: unknown;
  operationName?: unknown;
  variables?: unknown;
  extensions?: unknown;
}

export interface Answer {
  text: string;
  headers: OutgoingHttpHeaders;
}

interface Form {
  operationName: unknown;
  accept: string | undefined;
  /** As Apollo has negotiated them. */
  headers: OutgoingHttpHeaders;
  answered: number;
  compiled?: CompiledQuery | undefined;
}

/**
 * A program asks the same look-up again and again. Once Apollo has checked and answered it often enough, it is
 * compiled and runs the same resolvers without Apollo's pipeline. Whatever is amiss goes back to Apollo, so an error has
 * one form.
 */
export class CompiledQueries {
  /** They go when the screen forgets their document. */
  private readonly forms = new WeakMap<DocumentNode, Form[]>();

  /** Notes that Apollo has answered this request with 200 and these headers. */
  note(document: DocumentNode, request: OperationRequest, accept: string | undefined, { headers }: Answer): void {
    const { operationName } = request;
    const forms = this.forms.get(document) ?? [];
    const form = formOf(forms, request, accept);
    if (form && ++form.answered === COMPILE_AFTER) form.compiled = compile(document, operationName as string);
    else if (!form && forms.length < MAX_FORMS) {
      this.forms.set(document, [...forms, { operationName, accept, headers, answered: 1 }]);
    }
  }

  /** Undefined where Apollo must answer. */
  async answer(
    document: DocumentNode,
    request: OperationRequest,
    accept: string | undefined,
    context: () => Context,
  ): Promise<Answer | undefined> {
    const { variables, extensions } = request;
    const form = formOf(this.forms.get(document) ?? [], request, accept);
    if (!form?.compiled || !isRecord(variables) || !isRecord(extensions) || extensions?.persistedQuery)
      return undefined;
    try {
      const result = await form.compiled.query(undefined, context(), variables);
      return result.errors ? undefined : { text: JSON.stringify(result), headers: form.headers };
    } catch {
      return undefined;
    }
  }
}

function formOf(forms: Form[], { operationName }: OperationRequest, accept: string | undefined): Form | undefined {
  return forms.find((form) => form.operationName === operationName && form.accept === accept);
}

function isRecord(value: unknown): value is Record<string, unknown> | null | undefined {
  return value === undefined || (typeof value === 'object' && !Array.isArray(value));
}

function compile(document: DocumentNode, operationName: string | undefined): CompiledQuery | undefined {
  if (!isPlainLookUp(document)) return undefined;
  const compiled = compileQuery(schema, document, operationName ?? undefined);
  return isCompiledQuery(compiled) ? compiled : undefined;
}

/**
 * It looks up objects by ID, and its shape and cost are the same whatever its variables, so Apollo's checks hold for
 * every later request. An interface is left out because each of its types would get code of its own, at every level.
 */
function isPlainLookUp(document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  let plain = true;
  let fields = 0;
  let spreads = 0;
  visit(
    document,
    visitWithTypeInfo(types, {
      OperationDefinition: ({ operation }) => void (plain &&= operation === 'query'),
      Directive: () => void (plain = false),
      FragmentSpread: () => void spreads++,
      Field({ name, alias }) {
        const { type, args } = types.getFieldDef()!;
        plain &&= !alias?.value.startsWith('__') && !args.some((arg) => arg.name === 'first');
        plain &&= !isAbstractType(getNamedType(type));
        plain &&= types.getParentType() !== schema.getQueryType() || name.value === '__typename' || isLokation(type);
        fields++;
      },
    }),
  );
  return plain && fields * 2 ** spreads <= MAX_FIELDS;
}

function isLokation(type: GraphQLOutputType): boolean {
  return isObjectType(type) && type.getInterfaces().some(({ name }) => name === 'Lokation');
}
