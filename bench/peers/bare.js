// No GraphQL at all: one prepared statement for each request.
import { createServer } from 'node:http';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const text = `select malo, ${process.env.COLUMNS} from slice where malo = $1 and valid_from <= $2 and $2 < valid_until`;

const server = createServer((request, response) => {
  let body = '';
  request.setEncoding('utf8').on('data', (chunk) => (body += chunk));
  request.on('end', async () => {
    const { id, at } = JSON.parse(body).variables;
    const { rows } = await pool.query({ name: 'slice', text, values: [id, at] });
    response.end(JSON.stringify(rows[0]));
  });
});
server.listen(0, '127.0.0.1', () => console.log(`Listening on http://127.0.0.1:${server.address().port}`));
