// AssemblyScript, for `../packer.ts`. Array accesses are unchecked, so problems are validated first.
export { packOffline } from "./offline";
export { packBySquares, packOnline } from "./online";
export { items, loads, picks, reserve } from "./problem";
