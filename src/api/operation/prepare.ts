import { getOperationAST, getVariableValues, type GraphQLError, type GraphQLSchema } from 'graphql';
import { HubError } from '../../hub/errors.js';
import { checkCost, COSTLY, type Operation } from '../guards/check-cost.js';
import { fragmentsOf, reportingOptions, type Screened } from '../guards/screen-document.js';
import type { Budget } from '../guards/budget.js';

/** An operation that is within the limits and may begin, or else the faults of its variables. */
export type PreparedOperation =
  { operation: Operation['operation']; cost: number } | { errors: readonly GraphQLError[] };

interface Request {
  operationName?: string | null;
  variables?: Readonly<Record<string, unknown>> | null;
}

/** Checks an operation of a valid document, on HTTP and on the socket alike. A costly one waits for its place. */
export async function prepareOperation(
  schema: GraphQLSchema,
  { document }: Screened,
  request: Request,
  budget: Budget,
): Promise<PreparedOperation> {
  const operation = getOperationAST(document, request.operationName);
  if (!operation) {
    const message = 'Give the name of one operation of the document as operationName.';
    throw new HubError('OPERATION_RESOLUTION_FAILURE', message);
  }
  const prepare = (): PreparedOperation => {
    const definitions = operation.variableDefinitions ?? [];
    const read = getVariableValues(
      schema,
      definitions,
      request.variables ?? {},
      reportingOptions(budget.isLargeRequest),
    );
    if (read.errors) return { errors: read.errors };
    const checked = { schema, document, fragments: fragmentsOf(document), operation, variables: read.coerced };
    return { operation, cost: checkCost(checked, budget.quota.limits) };
  };
  const prepared = budget.isLargeRequest ? await budget.runUnsliced(prepare) : prepare();
  if ('errors' in prepared) return prepared;
  if (prepared.cost >= COSTLY && operation.operation !== 'subscription') await budget.enter(budget.quota.costly);
  // graphql-js reads the variables once more as it begins, and that is timed as part of this step.
  await (budget.isLargeRequest ? budget.runUnsliced(() => {}) : budget.quota.share.run(() => {}));
  return prepared;
}
