import type { DocumentNode, GraphQLSchema } from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Context } from '../context.js';
import { withNotices } from '../operation/write-answer.js';
import { compiledSizeOf, isPlainLookUp } from './plain-look-up.js';

/** How often Apollo answers a look-up before it is compiled. Compiling takes as long as some dozen answers. */
export const COMPILE_AFTER = 20;
/** The largest `compiledSizeOf` of one look-up. It has room for all fields of a Marktlokation, and becomes a few MB. */
const MAX_SIZE = 200_000;
/** The largest `compiledSizeOf` of all compiled look-ups together. */
export const MAX_TOTAL_SIZE = 4 * MAX_SIZE;
/** The most combinations of operation name and `Accept` header that are counted for one document. */
const MAX_FORMS = 4;
/** The longest `Accept` header that a form keeps, in characters. */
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
  headers: Record<string, string>;
}

/** One way in which a document is asked for. */
interface Form {
  operationName: unknown;
  accept: string | undefined;
  /** The answer's headers, as Apollo has negotiated them. */
  headers: Record<string, string>;
  answered: number;
}

/**
 * A program asks the same look-up again and again. Once Apollo has checked and answered it often enough, it is
 * compiled and runs the same resolvers without Apollo's pipeline. Whatever is amiss goes back to Apollo, so an error has
 * one shape. This hand-made speed-up stays because it gives look-ups well over 5% end to end.
 */
export class CompiledQueries {
  /** A document's forms go when DocumentScreen forgets the document. */
  private readonly forms = new WeakMap<DocumentNode, Form[]>();
  private readonly compiled = new LRUCache<Form, CompiledQuery>({
    maxSize: MAX_TOTAL_SIZE,
    // A form that loses its code is compiled again after another COMPILE_AFTER answers.
    dispose: (_code, form) => (form.answered = 0),
  });

  constructor(private readonly schema: GraphQLSchema) {}

  /** Notes that Apollo has answered this request with 200 and these headers. Gives the step that compiles it, once that is due. */
  note(
    document: DocumentNode,
    request: OperationRequest,
    accept: string | undefined,
    { headers }: Pick<Answer, 'headers'>,
  ): (() => void) | undefined {
    const { operationName } = request;
    const forms = this.forms.get(document) ?? [];
    const form = formOf(forms, request, accept);
    if (form && ++form.answered === COMPILE_AFTER) return () => this.compile(document, form);
    if (!form && forms.length < MAX_FORMS && (accept ?? '').length <= MAX_ACCEPT_LENGTH) {
      this.forms.set(document, [...forms, { operationName, accept, headers, answered: 1 }]);
    }
    return undefined;
  }

  /** The answer of the compiled code, or undefined where Apollo must answer. */
  async answer(
    document: DocumentNode,
    request: OperationRequest,
    accept: string | undefined,
    context: () => Context,
  ): Promise<Answer | undefined> {
    const { variables, extensions } = request;
    const form = formOf(this.forms.get(document) ?? [], request, accept);
    const compiled = form && this.compiled.get(form);
    if (!compiled || !isRecord(variables) || !isRecord(extensions) || extensions?.persistedQuery) return undefined;
    try {
      const contextValue = context();
      const result = withNotices(await compiled.query(undefined, contextValue, variables), contextValue);
      return result.errors ? undefined : { text: JSON.stringify(result), headers: form.headers };
    } catch {
      return undefined;
    }
  }

  private compile(document: DocumentNode, form: Form): void {
    const size = isPlainLookUp(this.schema, document) ? compiledSizeOf(document) : Infinity;
    if (size > MAX_SIZE) return;
    const compiled = compileQuery(this.schema, document, (form.operationName as string | null) ?? undefined);
    if (isCompiledQuery(compiled)) this.compiled.set(form, compiled, { size });
  }
}

function formOf(forms: Form[], { operationName }: OperationRequest, accept: string | undefined): Form | undefined {
  return forms.find((form) => form.operationName === operationName && form.accept === accept);
}

function isRecord(value: unknown): value is Record<string, unknown> | null | undefined {
  return value === undefined || (typeof value === 'object' && !Array.isArray(value));
}
