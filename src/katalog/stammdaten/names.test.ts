import { expect, test } from 'vitest';
import { columnsOf, spellingKey } from '../../formats/csv/columns.js';
import { OBJEKTTYPEN, type Objekttyp } from '../market.js';
import { namesOf } from './names.js';

/** The paths that each spelling can mean: as a label in either language, a heading or the path itself. */
function meanings(objekttyp: Objekttyp) {
  const paths = new Map<string, Set<string>>();
  for (const [path, { label, headings }] of namesOf(objekttyp))
    for (const key of [path, label.de, label.en, ...headings].map(spellingKey))
      paths.set(key, (paths.get(key) ?? new Set<string>()).add(path));
  return paths;
}

test.each(OBJEKTTYPEN)('every column of a %s has names, and no name is ambiguous', (objekttyp) => {
  expect([...columnsOf(objekttyp).keys()].filter((name) => !namesOf(objekttyp).has(name))).toEqual([]);
  expect([...meanings(objekttyp)].filter(([, paths]) => paths.size > 1)).toEqual([]);
});

test.each([
  ['MARKTLOKATION', 'Straße', 'anschrift.strasse'],
  ['MARKTLOKATION', 'Hausnr.', 'anschrift.hausnummer'],
  ['MARKTLOKATION', 'Lieferstelle PLZ', 'anschrift.postleitzahl'],
  ['MARKTLOKATION', 'Hausverwalter PLZ', 'hausverwalter.anschrift.postleitzahl'],
  ['MARKTLOKATION', 'Nachname', 'kundeDesLieferanten.nachname'],
  ['MARKTLOKATION', 'Jahresverbrauchsprognose', 'veranschlagteJahresmenge'],
  ['MARKTLOKATION', 'Lastprofil', 'standardprofil.code'],
  ['MARKTLOKATION', 'ÜNB', 'uebertragungsnetzbetreiber'],
  ['MESSLOKATION', 'Zählernummer', 'zaehler.geraetenummer'],
  ['MESSLOKATION', 'Wandlerfaktor', 'wandler.faktor'],
] as const)('at a %s, "%s" is %s', (objekttyp, heading, path) => {
  expect(meanings(objekttyp).get(spellingKey(heading))).toEqual(new Set([path]));
});
