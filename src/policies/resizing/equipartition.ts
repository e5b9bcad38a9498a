// McCann, Vaswani and Zahorjan (1993).
import type { PolicyType } from "../../scheduling/policy.js";
import { Filler } from "./filler.js";

class Equipartition extends Filler {
  private arrivals = 0;

  protected want(): number {
    return this.instance.processors;
  }

  protected urgency(): number {
    return -++this.arrivals;
  }

  protected claim(_task: number, from: number): number {
    return -from;
  }

  protected stride(): number {
    return 1;
  }
}

export const equipartition: PolicyType<object> = {
  source: import.meta.url,
  summary: "resizes: equal shares for all ready tasks, none beyond its fastest size",
  resizes: true,
  options: {},
  create: () => ({ isOnline: true, plan: (instance) => new Equipartition(instance) }),
};
