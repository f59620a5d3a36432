// Workers are reused, and a file must get the same IDs and numbers whichever ran before it.
import { restartIds } from './messages/ids.js';
import { restartNumbers } from './messages/vorgang.js';

restartIds();
restartNumbers();
