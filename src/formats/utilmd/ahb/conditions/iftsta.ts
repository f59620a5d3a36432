import { FROM_CODE_LIST, prerequisites, value, type Conditions } from './condition.js';
import { hasRolle, holds, inSegment, isStrom, ofGroup } from './query.js';

export const IFTSTA: Conditions = {
  ...prerequisites({
    20: hasRolle('MR', 'LF'),
    26: hasRolle('MR', 'NB'),
    29: hasRolle('MR', 'UENB'),
    86: hasRolle('MS', 'LF'),
    114: hasRolle('MS', 'MSB'),
    115: hasRolle('MS', 'NB'),
    117: hasRolle('MR', 'MSB'),
    146: inSegment('COM+:EM'),
    147: inSegment('COM+:TE/FX/AJ/AL'),
    148: ofGroup('SG15', holds('STS+Z43+Z48+A99:E_0595')),
  }),
  27: value('AHB_CODE', ({ segment }) => isStrom(segment)),
  100: FROM_CODE_LIST,
  101: FROM_CODE_LIST,
};
