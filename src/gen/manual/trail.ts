export { GuardedTree as Trail } from "./guarded_tree.ts";
