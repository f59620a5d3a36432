import type { DocumentNode, GraphQLSchema } from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import type { OutgoingHttpHeaders } from 'node:http';
import type { Context } from '../context.js';
import { compiledSizeOf, isPlainLookUp } from './plain-look-up.js';

/** Compiling takes as long as some dozen answers. */
export const COMPILE_AFTER = 20;
/** By `compiledSizeOf`. It has room for all fields of a Marktlokation, and becomes a few megabytes. */
const MAX_SIZE = 200_000;
/** Of all that is compiled at a time. */
export const MAX_TOTAL_SIZE = 10 * MAX_SIZE;
/** Of one document, by operation and `Accept`. */
const MAX_FORMS = 4;
/** Each form keeps its header. */
const MAX_ACCEPT_LENGTH = 200;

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
  private readonly compiled: Form[] = [];
  private totalSize = 0;

  constructor(private readonly schema: GraphQLSchema) {}

  /** Notes that Apollo has answered this request with 200 and these headers. */
  note(document: DocumentNode, request: OperationRequest, accept: string | undefined, { headers }: Answer): void {
    const { operationName } = request;
    const forms = this.forms.get(document) ?? [];
    const form = formOf(forms, request, accept);
    if (form && ++form.answered === COMPILE_AFTER) this.compile(document, form);
    else if (!form && forms.length < MAX_FORMS && (accept ?? '').length <= MAX_ACCEPT_LENGTH) {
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

  private compile(document: DocumentNode, form: Form): void {
    const size = isPlainLookUp(this.schema, document) ? compiledSizeOf(document) : Infinity;
    if (size > MAX_SIZE) return;
    const compiled = compileQuery(this.schema, document, (form.operationName as string | null) ?? undefined);
    if (!isCompiledQuery(compiled)) return;
    if ((this.totalSize += size) > MAX_TOTAL_SIZE) {
      // Those that are still in use earn their code again.
      for (const old of this.compiled.splice(0)) Object.assign(old, { answered: 0, compiled: undefined });
      this.totalSize = size;
    }
    form.compiled = compiled;
    this.compiled.push(form);
  }
}

function formOf(forms: Form[], { operationName }: OperationRequest, accept: string | undefined): Form | undefined {
  return forms.find((form) => form.operationName === operationName && form.accept === accept);
}

function isRecord(value: unknown): value is Record<string, unknown> | null | undefined {
  return value === undefined || (typeof value === 'object' && !Array.isArray(value));
}
