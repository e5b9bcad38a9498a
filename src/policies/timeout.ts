import { CheckError } from "../base/errors.js";

/** A program has not answered in time. */
export class Timeout extends CheckError {}
