import { randomInt } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { formatInstant } from '../../domain/time.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { createToken } from '../../hub/tokens/create-token.js';
import type { Marktrolle } from '../../katalog/market.js';
import { readDemoMarket } from './demo-market.js';

const ROLLEN: readonly Marktrolle[] = ['NB', 'LF', 'MSB'];

/** The demo's greeting: three commands for a POSIX shell, and new tokens, as earlier ones cannot be shown again. */
export async function introduceDemo(hub: Hub, origin: string): Promise<string> {
  const { parties, marktlokation, at } = await readDemoMarket();
  const tokens: Partial<Record<Marktrolle, string>> = {};
  const partyLines: string[] = [];
  for (const { rolle, id, name } of parties.filter((party) => ROLLEN.includes(party.rolle))) {
    const { token } = await createToken(hub, OPERATOR_CALLER, { marktpartnerId: id, rolle, label: `Demo: ${name}` });
    tokens[rolle] ??= token;
    partyLines.push(`  ${rolle.padEnd(3)}  ${id}  ${token}  ${name}`);
  }
  const curl = (rolle: Marktrolle, query: string): string =>
    `curl -s -w '\\n' ${shellWord(`${origin}/graphql`)} -H 'Content-Type: application/json' \\\n` +
    `  -H 'Authorization: Bearer ${tokens[rolle]}' \\\n  -d ${shellWord(JSON.stringify({ query }))}`;

  const fields = 'validFrom validUntil lieferant { id } bilanzkreis veranschlagteJahresmenge { wert einheit }';
  const query = `{ marktlokation(id: "${marktlokation}", at: "${at}") { ${fields} } }`;
  // Each start has a number and a value of its own, or its push would be a duplicate and make no event.
  const menge = `veranschlagteJahresmenge: { wert: "${randomInt(2000, 9000)}", einheit: KWH }`;
  const input =
    `vorgangsnummer: "DEMO${Date.now()}", lokationId: "${marktlokation}", ` +
    `zeitscheiben: [{ from: "${laterOf(at, today())}", marktlokation: { ${menge} } }]`;
  const push = `mutation { pushStammdatenaenderung(input: { ${input} }) { status problems { message } } }`;
  const main = fileURLToPath(new URL('../main.js', import.meta.url));

  return `Tokens of the demo's fictional market:
${partyLines.join('\n')}

# 1. Read a Marktlokation at a date, as its supplier:
${curl('LF', query)}

# 2. Subscribe as that supplier, and leave it running:
HUB_URL=${shellWord(origin)} HUB_TOKEN=${tokens.LF} \\
  node ${shellWord(main)} watch

# 3. In another terminal, push a change as the grid operator, and see it arrive:
${curl('NB', push)}

Or look around in the console, as the grid operator:
  ${origin}/#token=${tokens.NB}

`;
}

const today = (): string => formatInstant(Date.now()).slice(0, 10);

const laterOf = (a: string, b: string): string => (a > b ? a : b);

function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
