// .ci/package runs this against `serve --demo` of the installed package.
import assert from 'node:assert/strict';

const [url, token] = process.argv.slice(2);

const page = await (await fetch(`${url}/`)).text();
const assets = [...page.matchAll(/"\.(\/assets\/[^"]+)"/g)].map(([, path]) => path);
assert.match(assets.join(' '), /\.js\b/, 'The console loads no script.');
for (const path of assets) assert.equal((await fetch(url + path)).status, 200, path);

const answer = await fetch(`${url}/graphql`, {
  method: 'POST',
  headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
  body: JSON.stringify({ query: '{ marktlokation(id: "10000000017", at: "2026-07-01") { lieferant { id } } }' }),
});
assert.deepEqual(await answer.json(), { data: { marktlokation: { lieferant: { id: '9900000000110' } } } });
// The hub stops sooner once no connection is open.
process.exit();
