import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { exitWith } from './common/failure.js';
import { packagePath } from './common/package-root.js';
import { addFormatCommands } from './format-commands.js';
import { addPartnerCommands } from './partner-commands.js';
import { addTokenCommands } from './token-commands.js';

/** Each command loads its own modules when it runs, so that `check` pays for neither database nor server. */
export function buildProgram(): Command {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const program = new Command('stammdaten-hub')
    .description('A master-data hub for the German electricity market.')
    .version(version)
    .addHelpText('after', '\nSettings come from the environment; docs/cli.md lists them all.')
    .configureOutput({ outputError: (text, write) => write(`${text.trim().replaceAll('\n', ' ')}\n`) })
    .exitOverride();

  program
    .command('serve')
    .description('migrate the database, then serve (HOST, PORT, DATABASE_URL or HUB_DATA_DIR)')
    .option('--demo', 'load a fictional market into an empty hub, and print tokens and commands to try')
    .action(async (options) => (await import('./commands/serve.js')).serve(options));

  program
    .command('ingest')
    .description('send UTILMD files to a running hub (HUB_URL, HUB_TOKEN)')
    .argument('<file-or-dir...>', 'files, directories, or - for standard input')
    .option('--json', 'print one line of JSON for each file')
    .option('--dry-run', 'show what would happen to each file, and store nothing')
    .option('--name <text>', "the name of each file's change set (default: the file's name)")
    .option('--reason <text>', "why, for each file's change set")
    .action(async (paths, options) => exitWith(await (await import('./commands/ingest.js')).ingest(paths, options)));

  program
    .command('backfill')
    .description('fill an unused hub from an archive, each message as if it had arrived at its Nachrichtendatum')
    .argument('<dir...>', 'directories or files, plain or gzipped, in any order')
    .option('--dry-run', 'read the archive and show what is wrong in it, and store nothing')
    .action(async (paths, options) =>
      exitWith(await (await import('./commands/backfill.js')).backfill(paths, options)),
    );

  program
    .command('check')
    .description('read and check UTILMD files without a hub, and show what they say')
    .argument('<file...>', 'files, directories, or - for standard input')
    .option('--json', 'print one line of JSON for each file')
    .option('--ahb <dir>', 'also check against the AHB tables in this directory (HUB_AHB_DIR)')
    .option('-q, --quiet', 'show only problems and counts')
    .action(async (paths, options) => exitWith(await (await import('./commands/check.js')).check(paths, options)));

  program
    .command('ahb')
    .description('read a directory of AHB tables, and show how much of them the check can decide')
    .argument('<dir>', 'as for "check --ahb"')
    .option('--json', 'print one line of JSON for each version')
    .action(async (directory, options) => (await import('./commands/ahb.js')).ahb(directory, options));

  program
    .command('watch')
    .description("print a running hub's changes as they happen (HUB_URL, HUB_TOKEN)")
    .argument('[lokation-id...]', 'only those of these objects')
    .option('--after <cursor>', 'first replay what follows this cursor')
    .option('--since <instant>', 'first replay what was recorded from then on')
    .option('--consumer <name>', 'keep the place in the hub under this name, and go on there')
    .option('--stammdaten <paths>', 'only changes of these Stammdaten, separated by commas')
    .option('--objekttypen <types>', 'only objects of these types, separated by commas')
    .option('--no-deltas', 'leave out the old and new values')
    .option('--as <mp-id>', "with the operator's token: follow this party's feed")
    .option('--json', 'print one line of JSON for each event, with its cursor')
    .action(async (ids, options) => (await import('./commands/watch.js')).watch(ids, options));

  program
    .command('search')
    .description('find objects by ID, meter number, customer, Kundennummer or address (HUB_URL, HUB_TOKEN)')
    .argument('<text...>', 'words in any order, or their starts')
    .option('--at <instant>', 'the Stichtag (default: now)')
    .option('--first <count>', 'the most hits to show (default: 20)')
    .option('--as <mp-id>', "with the operator's token: among what this party sees")
    .option('--json', 'print the hits as one line of JSON')
    .action(async (words, options) => exitWith(await (await import('./commands/search.js')).search(words, options)));

  addFormatCommands(program);

  program
    .command('readiness')
    .description("show what would keep a sender's messages from being written (HUB_URL, HUB_TOKEN)")
    .option('--sender <mp-id>', "default: the token's party, or the only one that the hub sends for")
    .option('--at <date>', 'the first day of the messages (default: tomorrow)')
    .option('--format-version <version>', 'of UTILMD (default: the one in force)')
    .option('--json', 'print the result as one line of JSON')
    .action(async (options) => exitWith(await (await import('./commands/readiness.js')).readiness(options)));

  program
    .command('mabis')
    .description('write a list or a report of MaBiS (HUB_URL, HUB_TOKEN)')
    .argument('<name>', 'such as lieferantenclearingliste.edi, korrekturliste.edi or abgleich.csv')
    .argument('[field=value...]', 'such as monat=2026-11')
    .option('--request <file>', 'further fields as JSON, such as mengen and profilversionen')
    .option('--csv <file>', 'the entries of a clearingliste.edi, plain or gzipped; - for standard input')
    .option('--as <mp-id>', "with the operator's token: from what this party sees")
    .option('-o, --output <file>', 'a new file (default: standard output)')
    .action(async (name, fields, options) => (await import('./commands/mabis.js')).mabis(name, fields, options));
  addTokenCommands(program);
  addPartnerCommands(program);

  program
    .command('retract')
    .description('take a change set or one Vorgang back, in the database or, with HUB_TOKEN, through a running hub')
    .argument('[change-set-id]', 'as "ingest" prints it, or the query changeSets lists it')
    .option('--sender <mp-id>', 'in place of a change set: the sender of one Vorgang')
    .option('--vorgang <number>', 'and its Vorgangsnummer')
    .requiredOption('--reason <text>', 'why, for the record')
    .option('--dry-run', 'show what would change, and store nothing')
    .option('--json', 'print the report as one line of JSON')
    .action(async (id, options) => exitWith(await (await import('./commands/retract.js')).retract(id, options)));

  program
    .command('erase')
    .description(
      "erase a customer's names, addresses and contacts, in the database or, with HUB_TOKEN, through a running hub",
    )
    .argument('<lokation-id>', 'a Marktlokation, a Tranche or a Messlokation')
    .requiredOption('--from <date>', 'the first day of the period')
    .option('--until <date>', 'the first day that stays (default: none)')
    .option('--only <paths>', 'only these Stammdaten, separated by commas')
    .option('--reference <text>', 'a file number for the record')
    .option('--dry-run', 'show what it would take, and change nothing')
    .option('--yes', 'do it; it cannot be undone')
    .option('--json', 'print the report as one line of JSON')
    .action(async (id, options) => exitWith(await (await import('./commands/erase.js')).erase(id, options)));

  program
    .command('rebuild')
    .description('read the journal again, and store what differs as a new commit')
    .option('--verify', 'store nothing, and exit with 1 if anything differs')
    .action(async (options) => exitWith(await (await import('./commands/rebuild.js')).rebuild(options)));

  program
    .command('export')
    .description('write out the whole hub: journal, history, tokens and feeds')
    .argument('<file>', 'a new file, or - for standard output')
    .action(async (path) => (await import('./commands/transfer.js')).exportTo(path));

  program
    .command('import')
    .description('fill an empty hub from an export')
    .argument('<file>', 'what "export" has written, or - for standard input')
    .action(async (path) => (await import('./commands/transfer.js')).importFrom(path));

  return program;
}
