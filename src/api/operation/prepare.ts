import { getOperationAST, getVariableValues, type GraphQLError, type GraphQLSchema } from 'graphql';
import { HubError } from '../../hub/errors.js';
import { checkCost, type Operation } from '../guards/check-cost.js';
import { fragmentsOf, reportingOptions, type Screened } from '../guards/screen-document.js';
import type { Work } from '../guards/work.js';

/** An operation that is within the limits. It holds no more of its request than the variables that it declares. */
export interface Prepared extends Operation {
  cost: number;
}

interface Request {
  operationName?: string | null;
  variables?: Readonly<Record<string, unknown>> | null;
}

/** Checks an operation of a valid document, on HTTP and on the socket alike. It returns the faults of its variables. */
export async function prepareOperation(
  schema: GraphQLSchema,
  { document }: Screened,
  request: Request,
  work: Work,
): Promise<Prepared | { errors: readonly GraphQLError[] }> {
  const operation = getOperationAST(document, request.operationName);
  if (!operation) {
    const message = 'Give the name of one operation of the document as operationName.';
    throw new HubError('OPERATION_RESOLUTION_FAILURE', message);
  }
  const prepare = (): Prepared | { errors: readonly GraphQLError[] } => {
    const definitions = operation.variableDefinitions ?? [];
    const read = getVariableValues(schema, definitions, request.variables ?? {}, reportingOptions(work.large));
    if (read.errors) return { errors: read.errors };
    const checked = { schema, document, fragments: fragmentsOf(document), operation, variables: read.coerced };
    return { ...checked, cost: checkCost(checked, work.account.limits) };
  };
  return work.large ? work.stall(prepare) : prepare();
}
