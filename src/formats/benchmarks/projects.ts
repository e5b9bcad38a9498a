export { pattersonIn, readPatterson } from "./patterson.js";
export { readPsplib } from "./psplib.js";
