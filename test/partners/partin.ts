import { LF_A, NB } from '../support/messages/index.js';

let count = 0;

/** A fictional PARTIN 37000, laid out by the PARTIN AHB for version 1.1. */
export function partin({
  sender = LF_A,
  recipient = NB,
  version = 1,
  from = '',
  name = 'Beispielstrom Süd GmbH',
  person = 'Erika Erfunden',
  status = '',
  pid = '37000',
  release = '1.1',
} = {}) {
  const number = `P${++count}`;
  const company = [
    `NAD+SU+++${name}:::::Z02+Musterweg::1+Musterstadt++01234+DE`,
    'FII+BK+DE00000000000000000001:Beispielstrom+BSPLDEFFXXX::::::Beispielbank',
    'FTX+Z13+++https?://strom.example',
    'FTX+Z15+++Amtsgericht Musterstadt:HRB 1',
    'RFF+VA:DE000000001',
    'CCI+Z40',
    'DTM+Z36:08001700:501',
    'CCI+Z19++11XBEISPIEL----1',
    'CAV+Z48',
    `NAD+Z14+++${name}:::::Z02+Postfach:7+Musterstadt++01235+DE`,
    `CTA+IC+:${person}`,
    'COM+stammdaten@strom.example:EM',
    'COM+?+4930000001:TE',
  ];
  const segments = [
    `UNH+1+PARTIN:D:20B:UN:${release}`,
    `BGM+10+${number}${status && `+++${status}`}`,
    'DTM+137:202610051200?+00:303',
    `RFF+Z13:${pid}`,
    `RFF+AGK:::${version}`,
    ...(from ? [`DTM+157:${from}?+00:303`] : []),
    `NAD+MS+${sender}::293`,
    `NAD+MR+${recipient}::293`,
    'UNS+D',
    ...(status ? [] : company),
  ];
  const unb = `UNB+UNOC:3+${sender}:500+${recipient}:500+261005:1200+${number}`;
  return `UNA:+.? '${[unb, ...segments, `UNT+${segments.length + 1}+1`, `UNZ+1+${number}`].join("'")}'`;
}
