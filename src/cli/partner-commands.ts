import type { Command } from 'commander';
import { exitWith } from './common/failure.js';

/** The commands `partner` and `sender`. */
export function addPartnerCommands(program: Command): void {
  program
    .command('partner')
    .description("manage the market partners' names, roles and contacts (HUB_URL, HUB_TOKEN)")
    .command('load')
    .description('load a table with the columns MP-ID, Name and Rolle, and perhaps contacts')
    .argument('<file>', 'CSV, plain or gzipped; - for standard input')
    .option('--dry-run', 'show what would happen, and store nothing')
    .option('--reason <text>', 'why, for the change set')
    .option('--json', 'print the report as one line of JSON')
    .action(async (path, options) => exitWith(await (await import('./commands/partner.js')).load(path, options)));

  const load = () => import('./commands/sender.js');
  const sender = program
    .command('sender')
    .description(
      'manage the parties that the hub sends for, in the database or, with HUB_TOKEN, through a running hub',
    );
  const withDirectories = (name: string, description: string): Command =>
    sender
      .command(name)
      .description(description)
      .argument('<mp-id>', "the party's Marktpartner-ID")
      .option('--inbox <dir>', "its gateway's inbox, inside HUB_GATEWAY_ROOT")
      .option('--no-inbox', 'no inbox of its own any more')
      .option('--outbox <dir>', "its gateway's outbox, inside HUB_GATEWAY_ROOT")
      .option('--no-outbox', 'HUB_OUTBOX_DIR again');
  withDirectories('start', 'send for a party; a first start begins with the next Vorgang')
    .option('--accept-vouched', "let stand what others have submitted in the party's name")
    .action(async (id, options) => (await load()).set(id, true, options));
  withDirectories('stop', 'send no more for a party, even if HUB_SEND_FOR names it').action(async (id, options) =>
    (await load()).set(id, false, options),
  );
  withDirectories('set', "change only a party's directories").action(async (id, options) =>
    (await load()).set(id, undefined, options),
  );
  sender
    .command('reset')
    .description('leave a party to HUB_SEND_FOR, HUB_INBOX_DIR and HUB_OUTBOX_DIR again')
    .argument('<mp-id>', "the party's Marktpartner-ID")
    .option('--accept-vouched', "let stand what others have submitted in the party's name")
    .action(async (id, options) => (await load()).set(id, null, { ...options, inbox: false, outbox: false }));
  sender
    .command('list')
    .description('list the parties and their directories')
    .option('--json', 'print one line of JSON for each party')
    .action(async (options) => (await load()).list(options));
}
