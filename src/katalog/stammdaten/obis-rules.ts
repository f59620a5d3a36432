import { consuming, generating, itemsOf, oneOf } from '../muss-conditions.js';
import { mussAnd, type MussRule, type Test } from '../muss-rule.js';
import { before } from '../versions.js';
import { zweckeOf, type Verwendung } from '../verwendung.js';

export const obis =
  (form: RegExp): Test =>
  ({ obisKennzahl }) =>
    form.test(String(obisKennzahl));
export const zaehlerstand = obis(/^1-\d+:[1-8]\.8\.\d+$/);
export const wirkarbeitsstand = obis(/^1-\d+:[12]\.8\.\d+$/);
export const wirkarbeitsmenge = obis(/^1-\d+:[12]\.9\.\d+$/);
export const lastgang = obis(/^1-\d+:[12]\.29\.\d+$/);

export const beforeS22: Test = (_, { version }) => before('S2.2').includes(version);

const BALANCING = 'BILANZKREISABRECHNUNG';
const BLINDARBEIT = 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG';

/**
 * Whether a register is one of several tariffs, and so needs its Zählzeit. `siblings` begins the paths of the lists
 * that hold the others.
 */
export function withTarif(kind: 8 | 9, siblings?: string): Test {
  const isTarif = obis(new RegExp(`^1-\\d+:[1-8]\\.${kind}\\.([1-9]|[1-5]\\d|6[0-2])$`));
  const isMenge = obis(/^1-\d+:[1-8]\.9\.\d+$/);
  return (own, setting) =>
    isTarif(own, setting) &&
    (siblings === undefined ||
      Object.entries(setting.values).some(
        ([path, items]) =>
          path.startsWith(siblings) && itemsOf(items).filter((one) => isMenge(one, setting)).length > 1,
      ));
}

/** In S2.1, what a role must and may name as its use of a series, where that does not depend on the code list. */
export function zwecke(rolle: 'nb' | 'lf' | 'uenb', ofTranche: boolean): MussRule {
  const [needed, allowed]: string[][] = {
    nb: ofTranche ? [['HERKUNFTSNACHWEISREGISTER'], [BALANCING]] : [[BLINDARBEIT], []],
    lf: [['ENDKUNDENABRECHNUNG', ofTranche ? BALANCING : BLINDARBEIT], []],
    uenb: [['AUSGEGLICHENHEIT_VON_BILANZKREISEN'], [BALANCING]],
  }[rolle];
  return mussAnd((value, own, setting) => {
    const given = (zweckeOf(value as Verwendung) ?? []) as readonly string[];
    const fits =
      needed!.every((one) => given.includes(one)) && given.every((one) => [...needed!, ...allowed!].includes(one));
    return fits || !beforeS22(own, setting)
      ? undefined
      : `${needed!.join(' and ')}${allowed!.map((one) => `, with or without ${one}`).join('')}`;
  });
}

/**
 * In S2.1, the purposes that a MaLo's series can have follow from its kind. Which of them it must have takes the code
 * list, and is not checked.
 */
export function zweckeAtMalo(rolle: 'nb' | 'lf'): MussRule {
  return mussAnd((value, own, setting) => {
    const allowed = [
      ...(consuming(own, setting) ? ['NETZNUTZUNGSABRECHNUNG'] : []),
      ...(lastgang(own, setting) ? [BALANCING] : []),
      ...(wirkarbeitsmenge(own, setting) ? ['MEHRMINDERMENGENABRECHNUNG'] : []),
      ...(rolle === 'lf'
        ? ['ENDKUNDENABRECHNUNG']
        : lastgang(own, setting) && generating(own, setting)
          ? ['HERKUNFTSNACHWEISREGISTER']
          : []),
      'KEINER',
    ];
    return oneOf(() => beforeS22(own, setting) && allowed)(zweckeOf(value as Verwendung) ?? [], own, setting);
  });
}

const ZWECKE_BY_PID: Readonly<Record<string, MussRule>> = {
  55640: zweckeAtMalo('nb'),
  55650: zweckeAtMalo('lf'),
  55639: zwecke('nb', false),
  55649: zwecke('lf', false),
  55642: zwecke('nb', true),
  55652: zwecke('lf', true),
  55684: zwecke('uenb', false),
  55686: zwecke('uenb', true),
};

/** The rule for the use by the recipient of a list, whose role and object follow from the PID. */
export const OWN_ZWECKE: MussRule = mussAnd((value, own, setting) =>
  ZWECKE_BY_PID[setting.pid]?.fault?.(value, own, setting),
);
