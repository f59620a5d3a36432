import {
  getOperationAST,
  GraphQLError,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { HubError } from '../../hub/errors.js';
import type { Context } from '../context.js';
import { checkCost } from '../guards/check-cost.js';
import type { DocumentScreen } from '../guards/screen-document.js';

const valid = new WeakSet<DocumentNode>();

/** The checks that Apollo and its plugin make on HTTP, for an operation on the socket. */
export function prepareOperation(
  schema: GraphQLSchema,
  { query, operationName, variables }: SubscribePayload,
  screen: DocumentScreen,
  context: Context,
): ExecutionArgs | GraphQLError[] {
  const document = screen.read(query);
  if (!valid.has(document)) {
    const errors = validate(schema, document);
    const extensions = { code: 'GRAPHQL_VALIDATION_FAILED' };
    if (errors.length > 0) {
      return errors.map((error) => {
        return new GraphQLError(error.message, {
          nodes: error.nodes,
          extensions: { ...extensions, ...error.extensions },
        });
      });
    }
    valid.add(document);
  }
  const operation = getOperationAST(document, operationName);
  if (!operation) {
    throw new HubError(
      'OPERATION_RESOLUTION_FAILURE',
      'Give the name of one operation of the document as operationName.',
    );
  }
  checkCost({ schema, document, operation, variables }, context.limits);
  return { schema, document, operationName, variableValues: variables, contextValue: context };
}
