// The numbers, random variables and lists that inputs are made of. The tags in comments go into the JSON Schemas.

/**
 * A whole number of at least 1.
 * @asType integer
 * @minimum 1
 */
export type Count = number;

/**
 * A whole number of at least 0.
 * @asType integer
 * @minimum 0
 */
export type Whole = number;

/**
 * A number from 0 to 1.
 * @minimum 0
 * @maximum 1
 */
export type Share = number;

/**
 * A number of at least 0.
 * @minimum 0
 */
export type Amount = number;

/** An amount of memory: a number of MiB, or text with a unit such as "64G". */
export type Memory = Amount | string;

/** A name or a seed. A number stands for its digits. */
export type Word = string | number;

/** One value, or a list of values. A study runs each value of the list. */
export type Axis<Value> = Value | readonly Value[];

/** One value, or several that all count. */
export type OneOrMore<Value> = Value | readonly Value[];

/** A constant, or a random variable that is drawn anew for each task. */
export type Draw<Value = number> = Value | RandomVariable<Value>;

/**
 * A distribution. Give exactly one of these keys.
 * @minProperties 1
 * @maxProperties 1
 */
export type RandomVariable<Value = number> = SimpleVariable<Value> & {
  /**
   * The product of these numbers and independent random variables.
   * @minItems 1
   */
  readonly product?: readonly (Value | number | SimpleVariable<Value | number>)[];
};

/**
 * A distribution that is no product. Give exactly one of these keys.
 * @minProperties 1
 * @maxProperties 1
 */
export type SimpleVariable<Value = number> = {
  /** [least, most]: uniform between the two. */
  readonly uniform?: readonly [Value, Value];
  /** [least, most]: its logarithm is uniform. */
  readonly "log-uniform"?: readonly [Value, Value];
  /** [median, sigma]: median·exp(sigma·Z), with Z standard normal. */
  readonly "log-normal"?: readonly [Value, Amount];
  /** Exponential, with this mean. */
  readonly exponential?: Value | Amount;
  /**
   * One of the list, each with the same probability.
   * @minItems 1
   */
  readonly choice?: readonly Value[];
  /**
   * DAGGEN's costs, for times only. Its value is `{}`.
   * @maxProperties 0
   */
  readonly daggen?: object;
};
