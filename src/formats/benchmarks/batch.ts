export { readBatsim } from "./batsim.js";
export { readMoldable } from "./moldable.js";
export { readSwf } from "./swf.js";
