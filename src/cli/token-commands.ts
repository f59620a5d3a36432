import { Argument, InvalidArgumentError, type Command } from 'commander';
import { SCOPES, type Scope } from '../domain/scopes.js';
import type { Holder } from '../hub/caller.js';
import { MARKTROLLEN, type Marktrolle } from '../katalog/market.js';
import { exitWith } from './common/failure.js';

export function addTokenCommands(program: Command): void {
  const load = () => import('./commands/token.js');
  const token = program
    .command('token')
    .description('manage tokens, in the database or, with HUB_TOKEN, through a running hub');
  token
    .command('create')
    .description('make a token and print its secret, which is shown only this once')
    .argument('[mp-id]', "the party's Marktpartner-ID")
    .addArgument(new Argument('[rolle]', MARKTROLLEN.join(', ')).argParser(parseRolle))
    .option('--also <mp-id:rolle>', 'a further MP-ID of the same firm; may be repeated', parseParty)
    .option('--operator', "a token of the operator's, in place of a party")
    .option('--scopes <list>', `what it may do, of ${SCOPES.join(', ')}`, parseScopes)
    .option('--read-only', 'it may not submit changes')
    .option('--expires <instant>', 'a date (2099-01-01), or RFC 3339 with an offset')
    .option('--label <text>', 'a note for the list')
    .option('--accept-vouched', "let stand what others have submitted in the party's name")
    .option('--json', 'print {id, token}')
    .action(async (id, rolle, options) => (await load()).create(id, rolle, options));
  token
    .command('list')
    .description('list the tokens, without their secrets')
    .option('--json', 'print one line of JSON for each token')
    .action(async (options) => (await load()).list(options));
  token
    .command('revoke')
    .description('end a token, and its open subscriptions')
    .argument('<id>', 'as "token list" shows it')
    .action(async (id) => exitWith(await (await load()).revoke(id)));
}

function parseRolle(text: string): Marktrolle {
  const rolle = MARKTROLLEN.find((candidate) => candidate === text.toUpperCase().replace('Ü', 'UE'));
  if (!rolle) throw new InvalidArgumentError(`Give one of ${MARKTROLLEN.join(', ')}.`);
  return rolle;
}

function parseParty(text: string, earlier: Holder[] = []): Holder[] {
  const [marktpartnerId = '', rolle, ...rest] = text.split(':');
  if (!rolle || rest.length > 0) throw new InvalidArgumentError('Give an MP-ID and its role, as 9900000000103:LF.');
  return [...earlier, { marktpartnerId, rolle: parseRolle(rolle) }];
}

function parseScopes(text: string, earlier: Scope[] = []): Scope[] {
  const names = text
    .toUpperCase()
    .replaceAll('-', '_')
    .split(/[\s,]+/)
    .filter(Boolean) as Scope[];
  if (names.length > 0 && names.every((name) => SCOPES.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`Give some of ${SCOPES.join(', ')}, with commas between them.`);
}
