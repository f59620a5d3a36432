// Tokenises a file, keeps its segments, and prints how many Vorgänge it saw.
import { createReadStream } from 'node:fs';
import edifact from 'edifact';

const parser = new edifact.Parser();
const segments = [];
let elements;
let components;
parser.onopensegment = (name) => segments.push({ name, elements: (elements = []) });
parser.onelement = () => elements.push((components = []));
parser.oncomponent = (value) => components.push(value);
parser.encoding('UNOC');
for await (const chunk of createReadStream(process.argv[2], 'latin1')) parser.write(chunk);
parser.end();
console.log(segments.filter(({ name }) => name === 'IDE').length);
