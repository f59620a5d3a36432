import { treesWith } from '../../src/features/ebd/trees/trees.js';

export const fullTrees = () => treesWith([]);
