// Model-labelled: what each condition of the handbooks gives for a few segments, by its text in the AHB.
// The tables have no text for [405] to [411] and [436], so those cases only pin down the check's own reading.
//
// An entry has the numbers of its conditions, and then samples, each after the result that it must give. A number with
// `!` gives the opposite. A prerequisite or a value gives `yes`, `no` or `open`, a repetition `right`, `few`, `many` or
// `open`, and a condition that does not apply at the place gives `off`.
//
// A sample is the segments of one Vorgang, and those of the header that differ from the usual. `A/B` is one sample for
// each code. The condition is asked at the segment with `*`, or else at the first, and about the value in `<>`.
// A repetition counts the groups or segments with `*`. A party's MP-ID is the name of its role.

const miss = (segments: string) => segments.replace(/[\w/]+$/, 'XXX');

/** It holds for these segments, and not with another code at their end. */
const has = (segments: string) => `yes ${segments} no ${miss(segments)}`;

/** The same within the SG8 in question. The next SG8 does not count. */
const inSg8 = (segments: string, seq = 'SEQ+Z01') => `${has(`${seq} ${segments}`)} no ${seq} ${seq} ${segments}`;

/** The same within the SG10 in question. */
const inSg10 = (segments: string) => `${has(`SEQ+Z01 *${segments}`)} no SEQ+Z01 *CCI+XXX ${segments}`;

const inSomeSg8 = (segments: string, seq = 'SEQ+Z01') => has(`SEQ+XXX ${seq} ${segments}`);

/** The segment in question is the first, and it is not enough that the second stands beside it. */
const itself = (wanted: string, other: string, group = 'SEQ+Z01') =>
  `yes ${group} *${wanted} no ${group} *${other} ${wanted}`;

const rolle = (party: string, name: string) =>
  `yes NAD+${party}+${name} no NAD+${party}+BKV NAD+${party === 'MS' ? 'MR' : 'MS'}+${name} open`;

const each = (result: string, codes: string, sample: (code: string) => string) =>
  codes
    .split(' ')
    .map((code) => `${result} ${sample(code)}`)
    .join(' ');

const values = (yes: string, no: string) =>
  `${each('yes', yes, (one) => `<${one}>`)} ${each('no', no, (one) => `<${one}>`)}`;

const artikel = (yes: string, no: string, mark = '') => {
  const sample = (id: string) => `SEQ+Z45 ${mark}PIA+Z02+${id}:Z09`;
  return `${each('yes', yes, sample)} ${each('no', no, sample)}`;
};
const thisArtikel = (yes: string, no: string) => artikel(yes, no, '*');

const pia = (obis: string) => `PIA+5+1-1?:${obis}`;
const obis = (yes: string, no: string) => {
  const sample = (code: string) => `SEQ+Z02 ${pia(code)}`;
  return `${each('yes', yes, sample)} ${each('no', no, sample)}`;
};

/** The header's Nachrichtendatum is 30 June 2026, 12:00 German time. */
const [JUNE_30, JULY_1, JULY_2] = ['202606292200?+00', '202606302200?+00', '202607012200?+00'];
const [SLP, TLP, REFERENZPROFIL] = ['E02', 'E14', 'Z36'].map((code) => `CCI+++ZA6 CAV+${code}`) as [
  string,
  string,
  string,
];

const GENERAL = `
UB1 yes DTM+92:<${JULY_1}>:303 yes DTM+92:<202512312300?+00>:303 no DTM+92:<202606302300?+00>:303
  no DTM+92:<202607010000?+02>:303 open DTM+92:<20260701>:102
UB3 yes DTM+92:<${JULY_1}>:303 no DTM+92:<202607010400?+00>:303
  yes NAD+MR+1::332 DTM+92:<202607010400?+00>:303 no NAD+MR+1::332 DTM+92:<${JULY_1}>:303
492 !493 yes NAD+MR+1::293 no NAD+MR+1::332 open NAD+MR+1::9
494 ${values('202606301000?+00', '202606301100?+00')}
496 ${values('202606301001?+00', '202606301000?+00')}
902 ${values('0 1.5', '-0.1 x')}
903 ${values('1', '0 2')}
910 ${values('-1 0 1', 'x')}
911 yes SEQ+Z01+<1> yes SEQ+Z01+1 SEQ+Z01+<2> no SEQ+Z01+1 SEQ+Z01+<3>
914 ${values('0.1', '0 -1')}
922 ${values('D0000000010', 'D0000000011 E0000000019')}
926 ${values('0', '1 -1')}
930 ${values('1 1.25', '1.255 x')}
931 ${values(JULY_1, '202607010000?+02')}
937 ${values('12', '1.5')}
938 ${values('10', '10.1')}
939 ${values('a@b.example', 'a@b a.example')}
940 ${values('?+4930123', '030123 ?+49-30')}
942 ${values('1-01-1-001', '1-01-1 1-01-1-0010')}
943 ${values('1-01-1', '1-01-1-001')}
946 ${values('0.12345678901', '0.123456789012')}
948 ${values('1-08-1-12345678-01', '1-08-1-12345678')}
950 ${values('41373559241', '41373559242')}
951 ${values(`DE${'0'.repeat(30)}1`, 'DE01 41373559241')}
952 ${values('EABC0012345678', 'EABC001234567 E1BC0012345678')}
955 ${values('99.9', '100')}
957 ${values('1-08-3-12345678', '1-08-3-12345678-01')}
960 ${values('E0000000019', 'E0000000010 D0000000010')}
961 ${values('C0000000011', 'C0000000012 D0000000010')}`;

const VORGANG = `
2 yes UNH+1+UTILMD+SERIE+1:C no UNH+1+UTILMD+SERIE+2
252 yes UNH+1+UTILMD+SERIE+2 no
4 ${rolle('MR', 'LF')}
5 ${rolle('MS', 'LF')}
6 ${rolle('MR', 'UENB')}
9 ${rolle('MS', 'MSB')}
98 ${rolle('MS', 'NB')}
99 ${rolle('MS', 'UENB')}
233 ${rolle('MR', 'NB')}
241 ${rolle('MR', 'MSB')}
251 ${rolle('MS', 'BIKO')}
60 ${has('BGM+Z90')}
61 ${has('BGM+Z89')}
301 ${has('BGM+E03')}
315 ${has('BGM+Z88')}
313 !312 yes DTM+137:202603312200?+00:303 no DTM+137:202603312159?+00:303
7 !11 ${has('STS+7++ZG9/ZH1/ZH2')}
!78 !137 ${has('STS+7++E02')}
79 ${has('STS+7++Z33')}
143 ${has('STS+7++ZX3')}
144 ${has('STS+7++ZAN')}
145 ${has('STS+7++ZX2')}
146 ${has('STS+7++ZAO')}
198 ${has('STS+7++E03')}
203 ${has('STS+7++E06/Z39/ZC6/ZC7/ZT6/ZT7')} no STS+7++Z02/ZZD
!206 ${has('STS+7++ZG5')}
474 ${has('STS+7++ZC8')}
475 ${has('STS+7++ZH1')}
96 ${has('STS+7++E03+ZAP')}
192 279 ${has('STS+7++E03+ZW4/ZAP')}
476 ${has('STS+7++E03+ZW0')}
477 ${has('STS+7++E03+ZW1')}
478 ${has('STS+7++E03+ZW2')}
479 ${has('STS+7++E03+ZW3')}
480 ${has('STS+7++E03+ZW4')}
481 ${has('STS+7++E03+ZW5')}
483 ${has('STS+7++E03+ZW7')}
484 ${has('STS+7++E06+ZW8')}
487 ${has('STS+7++E06+ZX1')}
!157 ${has('STS+7++Z33+ZZB')} no STS+7++E03+ZZB
161 ${has('STS+7++E03+ZW8')} no STS+7++E06+ZW8
162 ${has('STS+7++E03+ZW9')} no STS+7++E06+ZW9
163 ${has('STS+7++E03+ZX0')} no STS+7++E06+ZX0
164 ${has('STS+7++E03+ZX1')} no STS+7++E06+ZX1
10 yes STS+7++E03+ZW4+E01/E03 no STS+7++E03+ZW4
37 yes STS+7++E03+ZW4+E01 yes DTM+93 no DTM+92 STS+7++E03+ZW4
!12 ${has('DTM+471')}
!18 ${has('DTM+93')}
27 yes DTM+Z01:03MT/03MR no DTM+Z01:03MQ
35 yes DTM+Z01:03MT no DTM+Z01:03MR
85 yes DTM+Z01:03MM/03MQ/03MH/03MJ no DTM+Z01:03MT
!13 ${has('STS+E01++Z01')}
16 ${has('STS+E01++Z12')}
23 ${has('STS+E01++A05/A99')}
24 ${has('STS+E01++A25/A99')}
43 ${has('STS+E01++A12/A13')}
48 ${has('STS+E01++A99')}
49 ${has('STS+E01++E14')}
55 ${has('STS+E01++A06/A99')}
63 ${has('STS+E01++A15/A99')}
83 ${has('STS+E01++A08/A16/A99')}
84 ${has('STS+E01++A57')}
!253 ${has('STS+E01++ZC9')}
351 ${has('STS+E01++A04/A05/A13/A14')}
352 ${has('STS+E01++A05/A06/A14/A15')}
355 ${has('STS+E01++A45')}
356 363 ${has('STS+E01++A50')}
357 ${has('STS+E01++A03/A09/A12/A17')}
358 ${has('STS+E01++A06')}
367 ${has('STS+E01++A05/A14')}
437 ${has('STS+E01++A04/A23')}
!28 yes STS+E01++A04:E_0017 yes STS+E01++A03:E_0052 no STS+E01++A04:E_0052
!29 yes STS+E01++A06:E_0017 yes STS+E01++A05:E_0052 no STS+E01++A06:E_0052
!329 yes STS+E01++A03:E_0096 yes STS+E01++A04:E_0097 no STS+E01++A03:E_0097
!365 yes STS+E01++A04:E_0047/E_0014 yes STS+E01++A03:E_0049/E_0004 no STS+E01++A03:E_0047
249 yes STS+E01++A01:E_0408 *STS+E01++A02:E_0408 no STS+E01++A01:E_0408 *STS+E01++A02:E_0409
366 no <A30> open <A35>
368 no <A41> open <A39>
!152 ${has('FTX+Z28')}
!153 ${has('FTX+Z27')}
156 ${has('FTX+Z17')}
!295 ${has('LOC+Z15')}
!347 ${has('LOC+Z16')}
345 !349 ${has('LOC+Z17')}
178 294 ${has('LOC+Z18')}
205 ${has('LOC+Z19')}
296 !298 ${has('LOC+Z20')}
167 !348 ${has('LOC+Z21')}
293 !309 ${has('LOC+Z22')}
129 yes LOC+Z16+A LOC+Z16+<A> no LOC+Z16+A LOC+Z16+<B>
209 yes DTM+92:${JULY_1}:303 open DTM+92:20260701:102
87 yes DTM+92:${JULY_1}:303 no DTM+92:${JULY_2}:303 no DTM+92:202607010000?+00:303
88 yes DTM+157:${JULY_1} DTM+Z10:<${JULY_1}> no DTM+157:${JULY_1} DTM+Z10:<${JULY_2}> open DTM+Z10:<${JULY_2}>
317 yes DTM+92:${JULY_1} DTM+158:<${JULY_1}> no DTM+92:${JULY_1} DTM+158:<${JULY_2}>
318 yes DTM+93:${JULY_1} DTM+159:<${JULY_1}> no DTM+93:${JULY_1} DTM+159:<${JULY_2}>
212 yes NAD+DP++++Weg no NAD+DP++Hinterhaus
213 ${has('NAD+Z09')}
219 ${has('NAD+Z65')}
268 yes NAD+DP++++Weg+Ort++12345+DE open NAD+DP++++Weg+Ort+++HK
280 !334 yes NAD+VY+1::293 no NAD+VY+1::332 open NAD+VY+1::9
321 ${itself('COM+1:EM', 'COM+1:TE', 'NAD+Z09 CTA+IC')}
322 ${itself('COM+1:TE/FX/AJ/AL', 'COM+1:EM', 'NAD+Z09 CTA+IC')}`;

const numbered = (rff: string) =>
  `yes RFF+${rff}::1 RFF+${rff}::<2> no RFF+${rff}::1 RFF+${rff}::<3> no RFF+${rff}::<2> off RFF+Z13::<1>`;
const adjoining = (rff: string) => {
  const from = (day: string) => `RFF+${rff}::1 DTM+Z26:${JULY_1} RFF+${rff}::2 DTM+Z25:<${day}>`;
  return `yes ${from(JULY_1)} no ${from(JULY_2)} off RFF+${rff}::1 DTM+Z25:<${JULY_1}>`;
};
const notLast = (rff: string) => `yes RFF+${rff}::1 RFF+${rff}::2 no RFF+${rff}::1 *RFF+${rff}::2`;
const firstFrom = (day: string) => `RFF+Z49::1 DTM+Z25:<${day}>`;

const ZEITRAUM = `
22 yes RFF+Z47/Z48/Z49::1 SEQ+Z01+<1> no RFF+Z53/Z54/Z55::1 SEQ+Z01+<1> no RFF+Z49::1 SEQ+Z01+<2>
44 yes <2> RFF+TN:ASKED no <3> RFF+TN:ASKED open <2> RFF+TN:UNKNOWN
126 ${numbered('Z49/Z53')}
127 ${numbered('Z48/Z55')}
128 ${numbered('Z47/Z54')}
131 yes ${firstFrom(JULY_1)} yes ${firstFrom(JUNE_30)} no ${firstFrom(JULY_2)} off RFF+Z49::2 DTM+Z25:<${JULY_2}>
132 yes ${firstFrom(JULY_1)} no ${firstFrom(JUNE_30)} no ${firstFrom(JULY_2)} off RFF+Z49::2 DTM+Z25:<${JULY_2}>
401 ${adjoining('Z49/Z53')}
134 ${adjoining('Z48/Z55')}
135 ${adjoining('Z47/Z54')}
471 ${notLast('Z49/Z53')}
472 ${notLast('Z48/Z55')}
473 ${notLast('Z47/Z54')}
217 ${has('RFF+Z49')}
327 yes RFF+Z47/Z48/Z49::1 DTM+Z25:202212312300?+00 *SEQ+Z45+1 no RFF+Z49::1 DTM+Z25:202212302300?+00 *SEQ+Z45+1
489 yes RFF+Z53::1 RFF+Z49::2 RFF+Z49::3 *RFF+Z50:2 no RFF+Z49::1 RFF+Z49::2 *RFF+Z50:2`;

const POSITION = 'SEQ+Z58+1 RFF+Z33:A:1';

const BUENDEL = `
32 yes SEQ+Z78 SEQ+Z78 no SEQ+Z78 SEQ+Z58
242 yes SEQ+Z58+1 SEQ+Z78+1 SEQ+Z78+1 no SEQ+Z58+1 SEQ+Z78+1 SEQ+Z78+2
174 !173 yes ${POSITION} no SEQ+Z58+1 RFF+Z33:A ${POSITION}
160 229 yes ${POSITION} SEQ+Z58+1 RFF+Z33:A:2 no ${POSITION} SEQ+Z58+2 RFF+Z33:A:1
  no ${POSITION} SEQ+ZC9+1 RFF+Z33:A:1 no ${POSITION} SEQ+Z58+1 RFF+Z33:B:1
175 yes ${POSITION} SEQ+Z58+2 RFF+Z33:A:1 no ${POSITION} SEQ+Z58+1 RFF+Z33:A:2 no ${POSITION} SEQ+Z58+1 RFF+Z33:B:1
179 yes ${POSITION} SEQ+Z58+2 RFF+Z33:A:2 no ${POSITION} SEQ+ZC9+1 RFF+Z33:A:1 no ${POSITION} SEQ+Z58+1 RFF+Z33:B:1
196 yes ${POSITION} ${POSITION} no ${POSITION} SEQ+Z58+1 RFF+Z33:A:2 no ${POSITION} SEQ+Z58+2 RFF+Z33:A:1
  no ${POSITION} SEQ+ZC9+1 RFF+Z33:A:1 no ${POSITION} SEQ+Z58+1 RFF+Z33:B:1
176 442 ${itself('RFF+Z34', 'RFF+Z35')}
177 440 ${itself('RFF+Z35', 'RFF+Z34')}
333 ${itself('RFF+Z31', 'RFF+Z39')}
450 ${itself('RFF+Z32', 'RFF+Z18')}
451 ${itself('RFF+Z18', 'RFF+Z19')}
452 ${itself('RFF+Z19', 'RFF+Z18')}
456 ${itself('RFF+Z37', 'RFF+Z18')}
291 ${inSg8('RFF+Z37')}
350 ${inSomeSg8('RFF+Z31', 'SEQ+Z78/ZD5')}
202 yes LOC+Z18+A:::1 SEQ+Z78+1 RFF+Z39 no LOC+Z18+A:::1 SEQ+Z78+1 RFF+Z31:B SEQ+Z78+2 RFF+Z39
399 yes LOC+Z17+A:::1 SEQ+Z78+1 RFF+Z31:9992000000026 no LOC+Z17+A:::1 SEQ+Z78+1 RFF+Z31:9992000000018
  no LOC+Z17+A:::1 SEQ+Z78+1 RFF+Z39 SEQ+Z78+2 RFF+Z31:9992000000026
335 yes SEQ+Z58+1 SEQ+Z78+1 RFF+Z31:B no SEQ+Z58+1 SEQ+Z78+1 RFF+Z39 SEQ+Z78+2 RFF+Z31:B
306 !307 yes LOC+Z22+A:::1 *SEQ+Z58+1 no LOC+Z22+A:::2 *SEQ+Z58+1 no SEQ+Z58+1`;

/** The data of the MaLo that the group names have these segments. Those of another MaLo do not count. */
const ofItsMalo = (segments: string, group = 'SEQ+Z02 RFF+Z18:A') =>
  `yes ${group} SEQ+Z01 RFF+Z18:A ${segments} no ${group} SEQ+Z01 RFF+Z18:A SEQ+Z01 RFF+Z18:B ${segments}`;
const ofItsZeitraum = (segments: string) =>
  `yes SEQ+Z21+1 SEQ+Z01+1 ${segments} no SEQ+Z21+1 SEQ+Z01+1 SEQ+Z01+2 ${segments}`;
const withoutTranche = (malo: string, tranche: string) =>
  `yes ${malo} RFF+Z18:A yes ${malo} RFF+Z18:A ${tranche} RFF+Z18:B no ${malo} RFF+Z18:A ${tranche} RFF+Z18:A`;
const notMsb = (party: string) =>
  `yes NAD+${party}+1 SEQ+Z01 CCI+++ZB3 CAV+Z91:2 no NAD+${party}+1 SEQ+Z01 CCI+++ZB3 CAV+Z91:1`;
const zeitreihe = (codes: string) => inSomeSg8(`CCI+15++Z21 CAV+${codes}`);
const summe = (codes: string) => inSomeSg8(`CCI+++ZB4 CAV+${codes}`);

const MARKTLOKATION = `
15 ${has('SEQ+Z98')} no SEQ+Z01 SEQ+Z98
17 ${has('SEQ+Z01/Z80/Z81')} no SEQ+Z98 SEQ+Z01
19 ${inSomeSg8('CCI+++ZC0', 'SEQ+Z01/Z98')}
20 263 ${inSomeSg8('CCI+Z30++Z07')}
54 ${inSomeSg8('CCI+Z30++Z06')}
52 ${inSomeSg8('CCI+Z07++Z55/Z56')}
119 ${inSomeSg8(SLP, 'SEQ+Z01/Z98')}
227 ${inSomeSg8(TLP, 'SEQ+Z98')}
265 ${inSomeSg8(REFERENZPROFIL, 'SEQ+Z01/Z98')}
232 ${inSomeSg8('CCI+++Z83 CAV+Z52')}
234 ${inSomeSg8('CCI+++Z83 CAV+Z53')}
240 ${inSomeSg8('CCI+Z22++Z91')}
142 ${inSomeSg8('PIA+Z01+1:Z04/Z05')}
21 210 ${inSg8('CCI+++ZA6')}
57 ${inSg8('CCI+Z45++ZD9')}
101 ${inSg8('CCI+++ZA6 CAV+E14/Z36')}
102 ${inSg8(REFERENZPROFIL)}
106 ${inSg8(SLP)}
118 ${inSg8(SLP, 'SEQ+Z98')}
90 !91 yes SEQ+Z01 ${SLP} ${TLP} no SEQ+Z01 ${SLP} SEQ+Z01 ${TLP} no SEQ+Z01 ${TLP}
103 ${inSg8('QTY+265')}
104 ${inSg8('QTY+Z08')}
105 ${inSg8('QTY+Z10')}
107 ${inSg8('CCI+15++Z21 CAV+SLS/SES/BIP/GEP/GAP/SOP/WNP/WFP/WAP')} yes SEQ+Z21 SEQ+Z01 CCI+15++Z21 CAV+SLS
114 122 ${inSg8('CCI+++E03 CAV+E06', 'SEQ+Z98')}
115 ${inSg8('CCI+++E03 CAV+E05')}
116 ${inSg8('CCI+++E03 CAV+E04')}
193 ${inSg8('CCI+++ZB5 CAV+E06')}
194 ${inSg8('CCI+++ZB5 CAV+E05')}
195 ${inSg8('CCI+++ZB5 CAV+E04')}
220 ${inSg8('CCI+Z30++Z06')}
258 ${inSg8('CCI+Z30++Z07')}
243 ${inSg8('CCI+6++ZA8')}
244 ${inSg8('CCI+6++ZA9')}
344 ${inSg8('CCI+++ZB4 CAV+ZF1')}
384 ${inSg8('CCI+Z37++ZD1')}
449 ${inSg8('CCI+6++ZA9 CAV+ZG3')}
216 ${inSg10('CCI+++Z88 CAV+Z74:::Z08')}
463 ${inSg10('CCI+Z61++ZF9')}
58 ${itself('CCI+++H0::293', 'CCI+++H0::89')}
86 ${ofItsMalo('CCI+++ZA6', 'RFF+Z50:A')}
117 ${ofItsMalo(TLP)}
197 ${ofItsMalo(SLP)}
223 ${ofItsMalo('CCI+Z30++Z06')}
89 ${ofItsZeitraum(TLP)}
199 ${ofItsZeitraum(SLP)}
266 ${ofItsZeitraum(REFERENZPROFIL)}
!332 ${ofItsZeitraum('CCI+6++ZA9')}
50 224 ${withoutTranche('SEQ+Z98', 'SEQ+ZE7')}
221 ${withoutTranche('SEQ+Z01', 'SEQ+Z15')}
403 ${notMsb('MS')}
404 ${notMsb('MR')}
!267 !371 ${has('SEQ+Z38')}
!300 ${has('SEQ+Z15/ZE7')}
!302 ${has('SEQ+Z08')}
!303 ${has('SEQ+Z21')}
304 ${has('SEQ+Z22')}
305 ${has('SEQ+Z24')}
375 yes LOC+Z15 SEQ+Z22 no LOC+Z15 SEQ+Z24 no SEQ+Z22
376 yes LOC+Z15 SEQ+Z24 no LOC+Z15 SEQ+Z22 no SEQ+Z24
47 ${zeitreihe('DBA/VZR/EGS/LGS/SLS/SES/TLS/TES/BIL/BIP/BIT/GAL/GAP/GAT/GEL/GEP/GET/SOL/SOP/SOT/WFL/WFP/WFT/WNL/WNP/WNT')}
100 370 ${zeitreihe('TLS/TES/BIT/GET/GAT/SOT/WNT/WFT/WAT')}
372 ${zeitreihe('TES/BIT/GET/GAT/SOT/WNT/WFT/WAT')} no SEQ+Z01 CCI+15++Z21 CAV+TLS
110 ${zeitreihe('LGS/EGS/BIL/GEL/GAL/SOL/WNL/WFL/WAL')}
377 !378 ${zeitreihe('AUS')}
380 ${zeitreihe('AUS/AU1')}
337 ${summe('Z95/Z96')}
338 ${summe('Z95/Z96/Z97/Z99/ZA1/ZA3/ZA4/ZG7')}
339 ${summe('Z97/Z98/Z99/ZA0/ZA1/ZA2/ZA3/ZA6/ZG7')}
340 ${summe('Z95/Z97/Z98/Z99/ZA1/ZA2/ZA3/ZA4/ZA5/ZA6')}
341 ${summe('Z96/ZA0/ZG7')}`;

const zaehler = (number: string, more = '', seq = 'SEQ+Z03') => `${seq} ${more} CCI+++E13 CAV+Z30:::${number}`;

const GERAETE = `
45 184 ${inSg8('CCI+Z01++Z82', 'SEQ+Z18')}
!77 ${inSomeSg8('CCI+++E13 CAV+Z30', 'SEQ+Z03')}
82 ${inSg8('CCI+Z63 CAV+ZH7')}
136 ${inSg8('CCI+++E13 CAV+EHZ')}
215 346 ${inSg8('CCI+++E13 CAV+MME')}
!139 ${inSg8('CCI+++E13 CAV+IVA')}
420 !316 !121 yes SEQ+Z03 RFF+Z14:G no SEQ+Z03 SEQ+Z03 RFF+Z14:G
446 ${inSg8('CCI+Z17')}
447 ${inSg8('CCI+Z50')}
448 ${inSg8('CCI+Z56')}
465 ${inSg8('RFF+Z38')}
466 ${inSg8('RFF+Z32')}
467 ${inSg8('CCI+Z56 CAV+ZG8')}
468 ${inSg8('CCI+Z56 CAV+ZH0')}
469 ${inSg8('CCI+Z17 CAV+ZH1')}
470 ${inSg8('CCI+Z50 CAV+ZH5')}
95 ${inSg10('CCI+Z17 CAV+ZE5')}
141 ${inSg10('CCI+++Z25 CAV+MIW/MPW/MBW')}
239 ${inSg10('CCI+Z17 CAV+Z65')}
461 ${inSg10('CCI+Z56 CAV+ZG8')}
462 ${inSg10('CCI+Z17 CAV+ZH1')}
123 yes SEQ+Z20+1 RFF+MG:A SEQ+Z20+2 RFF+MG:A no SEQ+Z20+1 RFF+MG:A SEQ+Z20+1 RFF+MG:B
124 yes SEQ+Z20+1 RFF+MG:A SEQ+Z20+1 RFF+MG:A no SEQ+Z20+1 RFF+MG:A SEQ+Z20+1 RFF+MG:B
  no SEQ+Z20+1 RFF+MG:A SEQ+Z20+2 RFF+MG:A
441 yes SEQ+Z20 *RFF+MG:A ${zaehler('A')} no SEQ+Z20 *RFF+MG:A ${zaehler('A', 'RFF+Z14:G')} ${zaehler('B')}
204 yes SEQ+Z20+1 *RFF+MG:A ${zaehler('A', '', 'SEQ+Z03+1')}
  no SEQ+Z20+1 *RFF+MG:A ${zaehler('A', 'RFF+Z14:G', 'SEQ+Z03+1')} ${zaehler('A', '', 'SEQ+Z03+2')}`;

const priorities = (count: number) => `yes ${'SEQ+ZH0 '.repeat(count)} no ${'SEQ+ZH0 '.repeat(count - 1)}`;
const twoArtikel = (one: string, other: string) => {
  const sample = (zeitraum: number) => `SEQ+Z45+1 PIA+Z02+${one} SEQ+Z45+${zeitraum} PIA+Z02+${other}`;
  return `yes ${sample(1)} no ${sample(2)} no SEQ+Z45+1 PIA+Z02+${one} SEQ+Z45+1 PIA+Z02+1-01-1-001`;
};
const obisOfMalo = (wanted: string, other: string) =>
  `yes SEQ+Z02 RFF+Z18:A SEQ+Z02 RFF+Z18:A ${pia(wanted)}
  no SEQ+Z02 RFF+Z18:A ${pia(other)} SEQ+Z02 RFF+Z18:B ${pia(wanted)}`;

const PRODUKTE = `
41 yes SEQ+Z79+1 SEQ+ZH0+<1> no SEQ+Z79+1 SEQ+ZH0+<2>
254 ${values('AUA', 'AUS')}
42 66 ${priorities(2)}
68 ${priorities(3)}
69 ${priorities(4)}
70 ${priorities(5)}
!67 ${inSomeSg8('CCI+Z66 CAV+ZH9:::9991000002933', 'SEQ+Z79')}
97 ${inSomeSg8('CCI+Z66 CAV+ZH9:::9991000002420', 'SEQ+Z79')}
74 !80 !111 !158 !444 ${inSg8('PIA+5', 'SEQ+Z57/Z59/Z61')}
!81 !112 !159 !445 ${inSg8('CCI+11', 'SEQ+Z57/Z59/Z61')}
75 ${inSg8('PIA+5+9991000000721')}
190 ${inSg8('PIA+5+9991000000721:Z12', 'SEQ+Z60')}
432 ${inSg8('PIA+5+9991000000078:Z11', 'SEQ+Z27')}
436 ${inSg8('PIA+5+9991000000086:Z11', 'SEQ+Z27')}
125 ${inSg8('PIA+Z02', 'SEQ+Z76')}
421 ${inSg8('CCI+Z39')}
438 ${itself('CCI+Z39', 'CCI+Z38')}
138 ${itself('QTY+Z35', 'QTY+Z34')}
140 ${itself('QTY+Z34/Z35', 'QTY+Z37')}
172 ${itself('QTY+Z37', 'QTY+Z35')}
180 ${itself('QTY+Z46', 'QTY+Z35')}
62 ${twoArtikel('1-08-1-001', '1-08-3-001')}
64 yes SEQ+ZE1 PIA+Z02+1-08-1 SEQ+ZE1 PIA+Z02+1-08-5 no SEQ+ZE1 PIA+Z02+1-08-1 SEQ+ZE1 PIA+Z02+1-08-6
149 ${twoArtikel('1-02-0-017', '1-02-0-018')}
169 ${twoArtikel('1-02-0-002', '1-02-0-003')} ${twoArtikel('1-02-0-002', '1-02-0-004')}
65 108 ${artikel('1-08-1-001 1-08-2 1-08-3 1-08-4 1-08-5', '1-08-6-001 1-07-1')}
148 ${artikel('1-02-0-017 1-02-0-018', '1-02-0-016')}
150 ${artikel('1-02-0-002', '1-02-0-003')}
168 ${artikel('1-02-0-002 1-02-0-003 1-02-0-004', '1-02-0-001 1-02-0-005')}
237 ${artikel('1-06-1-001', '1-05-1-001')}
259 ${thisArtikel('1-01-1 1-03-1 1-05-1', '1-02-0-001')}
261 ${thisArtikel('1-07-1 1-07-2 1-10-1 1-10-2 1-10-4 1-10-9 1-11-1', '1-07-3 1-10-3')}
270 ${thisArtikel('1-02-0 1-04-1 1-06-1 1-09-1', '1-01-1')}
282 ${thisArtikel('1-01-6-005 1-01-9-001 1-01-9-002 1-07-3-001 1-08-1-001 1-08-3-001 1-08-4-004 1-10-3-001', '1-08-2-001')}
285 ${thisArtikel('1-08-3-12345678', '1-08-3-001')}
286 ${thisArtikel('1-08-1-12345678-01 1-08-5-12345678-01', '1-08-3-12345678-01 1-08-1-001')}
392 ${thisArtikel('1-01-1', '1-01-1-001')}
393 ${thisArtikel('1-01-1-001', '1-01-1 1-08-3-12345678')}
394 ${thisArtikel('1-08-1-12345678-01', '1-08-3-12345678')}
395 ${thisArtikel('1-08-3-12345678', '1-08-1-12345678-01')}
397 ${thisArtikel('1-08-1-001 1-08-4-001', '1-08-2-001')}
398 ${thisArtikel('1-08-2-001 1-08-5-001', '1-08-1-001')}
256 ${obis('1.8.0 2.8.1', '3.8.0 1.9.0')}
257 ${obis('1.9.0', '2.9.0')}
288 ${obis('2.9.0', '1.9.0')}
273 402 ${obis('1.8.0 8.8.1 1.8.63', '1.9.0')}
387 ${obis('1.9.1 2.9.62', '1.9.0 1.9.63 1.8.1')}
391 ${obis('1.8.1 2.8.62', '1.8.0 1.8.63 1.9.1')}
396 ${obis('1.29.0 2.29.0', '1.9.0 5.29.0')}
405 ${obis('1.9.0 2.9.0', '1.29.0 5.9.0')}
406 ${obis('1.6.0 2.6.0', '1.9.0')}
407 ${obis('3.9.0 8.29.0', '1.9.0 2.29.0')}
408 !409 ${obisOfMalo('1.9.0', '1.29.0')}
410 !411 ${obisOfMalo('1.29.0', '1.9.0')}
386 yes SEQ+Z02 ${pia('1.9.1')} SEQ+Z02 ${pia('1.9.2')} no SEQ+Z02 ${pia('1.9.1')} SEQ+Z02 ${pia('1.29.0')}
297 yes SEQ+Z02+1 ${pia('1.9.1')} SEQ+Z02+1 ${pia('1.9.2')} no SEQ+Z02+1 ${pia('1.9.1')} SEQ+Z02+2 ${pia('1.9.2')}
  no SEQ+ZA1+1 ${pia('1.9.1')} SEQ+ZA2+1 ${pia('1.9.2')}`;

/** With two of what it is repeated for: one for each is right, and one for the first alone is too few. */
const forEach = (given: string, first: string, second: string, surplus: 'many' | 'right') =>
  `right ${given} ${first} ${second} few ${given} ${first} ${surplus} ${given} ${first} ${first} ${second}`;
const perLokation = (loc: string, rff: string, surplus: 'many' | 'right') =>
  `${forEach(`LOC+${loc}+A LOC+${loc}+B`, `*SEQ+X RFF+${rff}:A`, `*SEQ+X RFF+${rff}:B`, surplus)}
  right LOC+${loc}+A *SEQ+X few LOC+${loc}+A`;
const perZeitraum = (given: string, surplus: 'many' | 'right') => forEach(given, '*SEQ+X+1', '*SEQ+X+2', surplus);
const perProfil = (profil: string) => perZeitraum(`SEQ+Z01+1 ${profil} SEQ+Z01+2 ${profil} SEQ+Z01+3`, 'many');
const wandler = (codes: string, count: number) => `SEQ+Z04 CCI+++Z25 CAV+${codes} ${'*CAV+Z30 '.repeat(count)}`;
const GATEWAYS = ['A', 'B'].map((id) => `SEQ+Z13 CCI+++Z75 CAV+Z30:::${id} SEQ+Z03 RFF+Z14:${id}`).join(' ');

const REPETITIONS = `
2000 2310 ${perLokation('Z16', 'Z18', 'many')}
2308 2359 ${perLokation('Z16', 'Z18', 'right')}
2017 2284 ${perLokation('Z17', 'Z19', 'many')}
2309 2359 2361 ${perLokation('Z17', 'Z19', 'right')}
2356 ${perLokation('Z18', 'Z32', 'many')}
2360 ${perLokation('Z18', 'Z32', 'right')}
2358 ${perLokation('Z19', 'Z38', 'many')}
2357 ${perLokation('Z20', 'Z37', 'many')}
2359 2361 ${perLokation('Z20', 'Z37', 'right')}
2307 ${perLokation('Z21', 'Z20', 'many')}
2261 2311 ${perLokation('Z21', 'Z20', 'right')}
2361 ${perLokation('Z22', 'Z18', 'right')}
2002 ${perZeitraum('SEQ+Z79+1 SEQ+Z79+1 SEQ+Z79+2', 'many')}
2004 ${perZeitraum('RFF+Z49::1 RFF+Z49::2 RFF+Z53::3', 'many')}
2005 ${perZeitraum('RFF+Z49::1 RFF+Z49::2 RFF+Z53::3', 'right')}
2011 ${perZeitraum('RFF+TN:ASKED', 'many')} open RFF+TN:UNKNOWN *SEQ+X+1 few RFF+TN:UNKNOWN
2016 ${perZeitraum('RFF+TN:ASKED', 'right')}
2006 2007 ${perProfil(SLP)}
2008 2009 ${perProfil(TLP)}
2010 2018 ${perProfil(REFERENZPROFIL)}
2095 ${forEach('LOC+Z15+A LOC+Z15+B', '*SEQ+X', '*SEQ+X', 'many')}
2119 ${forEach('SEQ+Z13 SEQ+Z13', '*SEQ+X', '*SEQ+X', 'many')}
2286 ${forEach('SEQ+Z18 SEQ+Z18', '*SEQ+X', '*SEQ+X', 'right')}
2287 ${forEach(`${zaehler('A')} ${zaehler('B')}`, '*SEQ+Z20 RFF+MG:A', '*SEQ+Z20 RFF+MG:B', 'right')}
2350 ${forEach(GATEWAYS, '*SEQ+Z20 RFF+Z14:A', '*SEQ+Z20 RFF+Z14:B', 'right')} off ${zaehler('A')}
2061 2121 2140 2182 2207 2313 right *SEQ+X few many *SEQ+X *SEQ+X
2096 2183 right *SEQ+X *SEQ+X few *SEQ+X many *SEQ+X *SEQ+X *SEQ+X
2001 right *SEQ+X *SEQ+X right *SEQ+X *SEQ+X *SEQ+X few *SEQ+X
2080 right *SEQ+X right *SEQ+X *SEQ+X many *SEQ+X *SEQ+X *SEQ+X
2003 few open *LOC+Z22+A
2012 right *SEQ+Z98 *SEQ+Z01 few *SEQ+Z01 many *SEQ+Z98 *SEQ+Z98
2013 2014 right *RFF+Z47/Z54 few *RFF+Z48
2071 2073 right *LOC+Z15+A *LOC+Z15+B few *LOC+Z15+A *LOC+Z15+A many *LOC+Z15+A *LOC+Z15+B *LOC+Z15+C
2236 yes SEQ+Z18 CCI+Z01++Z82 SEQ+Z18 no SEQ+Z18 CCI+Z01++Z82 SEQ+Z18 CCI+Z01++Z82
2312 right SEQ+Z58 *RFF+Z33:A many SEQ+Z58 *RFF+Z33:A *RFF+Z33:B right SEQ+Z58 *RFF+Z33:9992000001256 *RFF+Z33:B
2317 right ${wandler('MIW/MPW/MUW', 2)} few ${wandler('MIW', 1)} off ${wandler('MBW', 1)}
2318 right ${wandler('MBW', 1)} many ${wandler('MBW', 2)} off ${wandler('MIW', 1)}`;

/** By the first edition that has the condition in this meaning. */
export const CASES = {
  'UTILMD S2.1': [GENERAL, VORGANG, ZEITRAUM, BUENDEL, MARKTLOKATION, GERAETE, PRODUKTE, REPETITIONS].join(''),
  'UTILMD S2.2': `
23 yes STS+E01++A05 no STS+E01++A99
24 yes STS+E01++A25 no STS+E01++A99
63 yes STS+E01++A15 no STS+E01++A99
203 ${has('STS+7++E06/Z39/ZC6/ZC7/ZT6/ZT7/Z02/ZZD')}`,
  'IFTSTA 2.0g': `
20 ${rolle('MR', 'LF')}
26 ${rolle('MR', 'NB')}
29 ${rolle('MR', 'UENB')}
117 ${rolle('MR', 'MSB')}
86 ${rolle('MS', 'LF')}
114 ${rolle('MS', 'MSB')}
115 ${rolle('MS', 'NB')}
27 yes *NAD+MS+1::293 no *NAD+MS+1::332
146 yes NAD+MR+1 CTA+IC *COM+1:EM no NAD+MR+1 CTA+IC *COM+1:TE COM+1:EM
147 yes NAD+MR+1 CTA+IC *COM+1:TE/FX/AJ/AL no NAD+MR+1 CTA+IC *COM+1:EM COM+1:TE
148 ${has('STS+Z43+Z48+A99:E_0595')} no STS+Z43+Z47+A01:E_0595 STS+Z43+Z48+A99:E_0595`,
};
