import { iftstaVersionOn, utcDigits, versionOn } from './dates.js';
import { dtm, flatten, type Vorgang } from './vorgang.js';

function message(vorgaenge: readonly Vorgang[]) {
  const { type, bgm, sender, recipient, sent, nr } = vorgaenge[0]!;
  const parties = [`NAD+MS+${sender}::293`, `NAD+MR+${recipient}::293`];
  const body = flatten([
    `UNH+1+${type === 'UTILMD' ? `UTILMD:D:11A:UN:${versionOn(sent)}` : `IFTSTA:D:18A:UN:${iftstaVersionOn(sent)}`}`,
    `BGM+${bgm}+${nr}`,
    dtm('137', sent),
    type === 'UTILMD' ? parties : parties.toReversed(),
    vorgaenge.map(({ segments }) => segments),
  ]);
  return [...body, `UNT+${body.length + 1}+1`];
}

/** One interchange with one message. Its envelope is that of the first Vorgang, so all must agree with it. */
export function interchange(vorgaenge: readonly Vorgang[]) {
  const { sender, recipient, sent, nr } = vorgaenge[0]!;
  const time = utcDigits(sent);
  const reference = nr.slice(-14);
  const segments = [
    'UNA:+.? ',
    `UNB+UNOC:3+${sender}:500+${recipient}:500+${time.slice(2, 8)}:${time.slice(8)}+${reference}`,
    ...message(vorgaenge),
    `UNZ+1+${reference}`,
  ];
  return `${segments.join("'\n")}'\n`;
}

const envelopeOf = ({ type, bgm, sender, recipient, sent }: Vorgang) => [type, bgm, sender, recipient, sent].join();

/** A Latin-1 file of these Vorgänge, in this order. Neighbours that can share a message do. */
export function edifact(...vorgaenge: readonly Vorgang[]) {
  const runs: Vorgang[][] = [];
  for (const each of vorgaenge) {
    const run = runs.at(-1);
    if (run && envelopeOf(run[0]!) === envelopeOf(each)) run.push(each);
    else runs.push([each]);
  }
  return Buffer.from(runs.map(interchange).join(''), 'latin1');
}
