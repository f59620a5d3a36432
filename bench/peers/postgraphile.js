import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';

// Its options for production, and the hub's pool size.
const pool = { connectionString: process.env.DATABASE_URL, max: 10 };
const handler = postgraphile(pool, 'public', { disableQueryLog: true, disableDefaultMutations: true });
await handler.getGraphQLSchema();
const server = createServer(handler).listen(0, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
