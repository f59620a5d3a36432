const SPELLINGS: Readonly<Record<string, string>> = {
  '€': 'EUR', ẞ: 'SS', Œ: 'OE', œ: 'oe', Ł: 'L', ł: 'l', Đ: 'D', đ: 'd', ı: 'i', Ħ: 'H', ħ: 'h',
  '‘': "'", '’': "'", '‚': "'", '‹': "'", '›': "'", '“': '"', '”': '"', '„': '"',
  '‐': '-', '‑': '-', '–': '-', '—': '-', '−': '-', '•': '-',
}; // prettier-ignore

const OUTSIDE_LATIN1 = /[^ -~\xa0-\xff]/gu;

/** The nearest printable Latin-1: letters lose their accents, control characters become spaces, the rest becomes `?`. */
export function toLatin1(text: string): string {
  return text.normalize('NFC').replace(OUTSIDE_LATIN1, (character) => {
    if (/\p{Cc}/u.test(character)) return ' ';
    return SPELLINGS[character] ?? character.normalize('NFKD').replace(/\p{M}/gu, '').replace(OUTSIDE_LATIN1, '?');
  });
}
