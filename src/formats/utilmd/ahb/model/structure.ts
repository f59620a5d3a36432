/** A segment group. Its first segment opens it, and its subgroups follow its segments in this order. */
export interface GroupStructure {
  /** The group's name in the tables, such as SG8; '' for the message itself. */
  readonly key: string;
  readonly tags: readonly string[];
  readonly groups: readonly GroupStructure[];
}

/** What the tables take for granted of a type of message. */
export interface MessageStructure {
  readonly root: GroupStructure;
  /** The group that is one Vorgang, where the message has such. */
  readonly vorgang?: string;
  /** Tags and groups of which the MIG allows one for each line of a table. */
  readonly single: readonly string[];
  /** Tags and groups that are required where a table leaves their status empty, as those of CONTRL and APERAK do. */
  readonly mandatory: readonly string[];
}

const group = (key: string, tags: string, ...groups: GroupStructure[]): GroupStructure => ({
  key,
  tags: tags.split(' '),
  groups,
});

export const STRUCTURES: ReadonlyMap<string, MessageStructure> = new Map([
  [
    'UTILMD',
    {
      root: group(
        '',
        'UNH BGM DTM',
        group('SG1', 'RFF'),
        group('SG2', 'NAD', group('SG3', 'CTA COM')),
        group(
          'SG4',
          'IDE DTM STS FTX AGR',
          group('SG5', 'LOC'),
          group('SG6', 'RFF DTM'),
          group('SG8', 'SEQ RFF PIA', group('SG9', 'QTY DTM'), group('SG10', 'CCI CAV')),
          group('SG12', 'NAD RFF', group('SG13', 'CTA COM')),
        ),
      ),
      vorgang: 'SG4',
      single: ['BGM', 'DTM', 'PIA', 'FTX', 'SG1', 'SG2', 'SG9'],
      mandatory: [],
    },
  ],
  [
    'IFTSTA',
    {
      root: group(
        '',
        'UNH BGM DTM',
        group('SG1', 'NAD', group('SG2', 'CTA COM')),
        group('SG14', 'CNI LOC', group('SG15', 'STS RFF DTM', group('SG17', 'NAD'), group('SG25', 'GID FTX'))),
      ),
      vorgang: 'SG14',
      single: ['BGM', 'DTM', 'SG1'],
      mandatory: [],
    },
  ],
  [
    'APERAK',
    {
      root: group(
        '',
        'UNH BGM DTM',
        group('SG2', 'RFF DTM'),
        group('SG3', 'NAD CTA COM'),
        group('SG4', 'ERC FTX', group('SG5', 'RFF FTX')),
      ),
      single: ['BGM', 'DTM'],
      mandatory: ['BGM', 'DTM', 'SG2', 'SG3', 'SG4'],
    },
  ],
  [
    'CONTRL',
    {
      root: group('', 'UNH UCI', group('SG1', 'UCM', group('SG2', 'UCS UCD'))),
      single: ['UCI'],
      mandatory: ['UCI', 'SG1'],
    },
  ],
]);
