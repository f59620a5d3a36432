// Workers are reused, and a file must get the same IDs and numbers whichever ran before it.
import { restartIds } from './messages/ids.js';
import { restartNumbers } from './messages/vorgang.js';
import { clearOfMidnight } from './midnight.js';

restartIds();
restartNumbers();

// Many files count days from today more than once, and would then expect a date other than the one that they have sent.
await clearOfMidnight();
