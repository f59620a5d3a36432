import type { Command } from 'commander';
import { exitWith } from './common/failure.js';

export function addFormatCommands(program: Command): void {
  program
    .command('push')
    .description('send a mass change or pushes as one change set, checked first (HUB_URL, HUB_TOKEN)')
    .argument('<file>', 'JSON: a mass change, a list of pushes, or one push in each line; - for standard input')
    .option('--dry-run', 'show what would happen, and store nothing')
    .option('--reason <text>', 'why, for the change set')
    .option('--reference <text>', 'under which it can be sent again, and the name of the change set')
    .option('--name <text>', "the name of a change set without a reference (default: the file's name)")
    .option('--json', 'print one line of JSON for each problem, and one with the counts and the first receipts')
    .action(async (path, options) => exitWith(await (await import('./commands/push.js')).push(path, options)));

  const csv = program.command('csv').description('load or write a portfolio as CSV (HUB_URL, HUB_TOKEN)');
  csv
    .command('load')
    .description('load what a table of objects says otherwise than the hub, as of a cut-off date')
    .argument('<file>', 'CSV or .xlsx, with one row for each object, or - for standard input')
    .option('--at <date>', 'the cut-off date, unless the file has a column stichtag or "gültig ab"')
    .option('--dry-run', 'show what would happen, and store nothing')
    .option('--mapping <file>', "names the table's columns, translates its values and sets constants")
    .option('--propose <file>', 'only write a mapping for the table to a new file; try no row')
    .option('--bis <meaning>', 'last-day or day-after: what the day in a column "gültig bis" is')
    .option('--all-or-nothing', 'store nothing if any row is wrong')
    .option('--no-readiness', 'do not end with what is missing for messages')
    .option('--send', 'a mass change: check all rows first, and tell the partners of every change')
    .option('--reason <text>', 'why, for the change set')
    .option('--name <text>', "the name of the change set (default: the file's name)")
    .option('--netzbetreiber <mp-id>', 'the NB of rows that name none')
    .option('--messstellenbetreiber <mp-id>', 'the MSB of rows that name none')
    .option('--sheet <name>', 'the sheet of a workbook in which several have data')
    .option('--ignore <columns>', 'columns not to read, separated by commas')
    .option('--decimal <mark>', 'comma or point, where the numbers leave it open')
    .option('--nachrichtendatum <instant>', 'date the rows otherwise than by the cut-off date')
    .option('--reference <text>', 'a new one also applies cells that the hub has since replaced')
    .option('--json', 'print one line of JSON for each problem, and one with the counts')
    .action(async (path, options) => exitWith(await (await import('./commands/load-csv.js')).loadCsv(path, options)));
  csv
    .command('ermaechtigungen')
    .description('load a table of Zuordnungsermächtigungen, all of it or nothing')
    .argument('<file>', 'one row for each, or - for standard input')
    .option('--netzbetreiber <mp-id>', 'the NB of rows that name none')
    .option('--bis <meaning>', 'what a day under "gültig bis" is: last-day or day-after')
    .option('--dry-run', 'show what would happen, and store nothing')
    .option('--reason <text>', 'why, for the change set')
    .option('--name <text>', "the name of the change set (default: the file's name)")
    .option('--reference <text>', 'a new one states again what was loaded before')
    .option('--json', 'print one line of JSON for each problem, and one with the counts')
    .action(async (path, options) => {
      const { loadCsv } = await import('./commands/load-csv.js');
      exitWith(await loadCsv(path, { ...options, route: 'zuordnungsermaechtigungen' }));
    });
  csv
    .command('template')
    .description('write an empty table with the columns that a grid operator needs')
    .option('-o, --output <file>', 'a new file, .xlsx or .csv (default: CSV on standard output)')
    .action(async (options) => (await import('./commands/formats.js')).writeTemplate(options));
  withSelection(csv.command('export').description("write the token's portfolio at a date, or its slices in a period"))
    .option('--columns <names>', 'only these, separated by commas')
    .option('--from <date>', 'in place of --at: a row for each slice from this day on')
    .option('--until <date>', 'in place of --at: a row for each slice before this day')
    .action(async (options) => (await import('./commands/formats.js')).exportCsv(options));

  withSelection(program.command('bo4e').description('write an object or a portfolio as BO4E (HUB_URL, HUB_TOKEN)'))
    .argument('[lokation-id]', 'only this object')
    .action(async (id, options) => (await import('./commands/formats.js')).exportBo4e(id, options))
    .command('load')
    .description('load what BO4E objects say otherwise than the hub')
    .argument('<file>', 'one object, an array, or one object in each line; - for standard input')
    .option('--at <date>', "the cut-off date (default: the periods in the hub's own export)")
    .option('--dry-run', 'show what would happen, and store nothing')
    .option('--all-or-nothing', 'store nothing if any object is wrong')
    .option('--send', 'a mass change: check all objects first, and tell the partners of every change')
    .option('--reason <text>', 'why, for the change set')
    .option('--name <text>', "the name of the change set (default: the file's name)")
    .option('--netzbetreiber <mp-id>', 'the NB of objects that name none')
    .option('--lieferant <mp-id>', 'the supplier of MaLos that name none')
    .option('--messstellenbetreiber <mp-id>', 'the MSB of objects that name none')
    .option('--reference <text>', 'a new one also applies values that the hub has since replaced')
    .option('--no-readiness', 'do not end with what is missing for messages')
    .option('--json', 'print one line of JSON for each problem, and one with the counts')
    .action(async (path, _options, command: Command) => {
      // The command above has --at too, and takes it wherever it stands.
      const options = { ...command.optsWithGlobals(), route: 'bo4e' };
      exitWith(await (await import('./commands/load-csv.js')).loadCsv(path, options));
    });
}

function withSelection(command: Command): Command {
  return command
    .option('--at <date>', 'the Stichtag (default: today)')
    .option('--known-at <instant>', 'as the hub knew it then')
    .option('--objekttyp <types>', 'such as MARKTLOKATION,MESSLOKATION (default: all)')
    .option('--filter <name=value>', 'such as postleitzahl=10115; may be repeated', (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .option('--as <mp-id>', "with the operator's token: what this party sees")
    .option('-o, --output <file>', 'a new file (default: standard output)');
}
