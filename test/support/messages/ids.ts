function withCheckDigit(ten: string) {
  const sum = [...ten].reduce((total, c, i) => total + (/\d/.test(c) ? Number(c) : c.charCodeAt(0)) * ((i % 2) + 1), 0);
  return `${ten}${(10 - (sum % 10)) % 10}`;
}

const padded = (n: number, length: number) => String(n).padStart(length, '0');

// The n-th fictional ID of each kind.
export const maloId = (n: number) => withCheckDigit(`1${padded(n, 9)}`);
export const trancheId = (n: number) => withCheckDigit(`2${padded(n, 9)}`);
export const neloId = (n: number) => withCheckDigit(`E${padded(n, 9)}`);
export const trId = (n: number) => withCheckDigit(`D${padded(n, 9)}`);
export const srId = (n: number) => withCheckDigit(`C${padded(n, 9)}`);
export const meloId = (n: number) => `DE00000000000DEMO${padded(n, 16)}`;

let last = 1000;
export const restartIds = () => void (last = 1000);

/** One unused ID of each kind, so that the tests of a file can share a hub. */
export function freshIds() {
  const n = ++last;
  return { malo: maloId(n), melo: meloId(n), nelo: neloId(n), tr: trId(n), sr: srId(n), tranche: trancheId(n) };
}

const EIC_ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-';

/** Fills a name up to an Energy Identification Code with its check character. */
export function eic(name: string): string {
  const body = name.padEnd(15, '-');
  const sum = [...body].reduce((total, c, i) => total + EIC_ALPHABET.indexOf(c) * (16 - i), 0);
  const check = EIC_ALPHABET[36 - ((sum - 1) % 37)];
  return check === '-' ? eic(`${name}0`) : `${body}${check}`;
}
