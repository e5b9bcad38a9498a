// Writes down a run, event by event, as plain data.
import type { Observer } from "../engine/observer.js";
import type { EngineEvent, Start } from "../engine/scheduler.js";
import type { Capacity } from "../model/capacity.js";
import { Clock } from "../model/clock.js";
import { amountText } from "../report/schedule/resource-use.js";
import { MOST_ENTRIES, type Choice, type FreeResource, type Step } from "./pictures.js";
import { valueText } from "./value-text.js";

export interface Recording {
  /** For the options of runPolicy(). It serves one run. */
  readonly observer: Observer;
  /** It grows as the run goes on. If the run throws, it ends with the event at which that happened. */
  readonly steps: readonly Step[];
}

/**
 * `onAsk` is called just before each decide(), for whoever must know where a policy hangs. Only the last two steps can
 * have changed since the call before.
 */
export function recordSteps(onAsk?: (steps: readonly Step[]) => void): Recording {
  const recorder = new Recorder(onAsk);
  return { observer: recorder, steps: recorder.steps };
}

type OpenStep = { -readonly [Key in keyof Step]: Step[Key] };

class Recorder implements Observer {
  readonly steps: OpenStep[] = [];
  private clock = Clock.PLAIN;
  private entries = 0;

  constructor(private readonly onAsk?: (steps: readonly Step[]) => void) {}

  onEvent({ time, free, ready, finished, failed }: EngineEvent, clock: Clock): void {
    this.clock = clock;
    const step: OpenStep = {
      time: clock.reading(time),
      free: free.processors,
      freeResources: freeResources(free),
      ready: ready.slice(),
      finished: finished.slice(),
      failed: failed.slice(),
      isCarriedOut: false,
    };
    if (this.entries > MOST_ENTRIES) {
      const dropped = this.steps.pop()!;
      step.omitted = (dropped.omitted ?? 0) + 1;
    }
    this.steps.push(step);
    this.entries += 1 + step.freeResources.length;
    this.onAsk?.(this.steps);
  }

  onDecision(starts: readonly Start[]): void {
    const kept = starts.slice(0, MOST_ENTRIES);
    this.latest.chosen = kept.map(({ task, processors }): Choice => ({
      task: plain(task),
      processors: plain(processors),
    }));
    this.entries += kept.length;
  }

  onMalformed(answer: unknown): void {
    this.latest.malformed = valueText(answer);
  }

  onCarriedOut(wakeAt: number | undefined): void {
    this.latest.isCarriedOut = true;
    if (wakeAt !== undefined) this.latest.wakeAt = this.clock.reading(wakeAt);
  }

  private get latest(): OpenStep {
    return this.steps[this.steps.length - 1];
  }
}

function freeResources({ resources, amounts }: Capacity): FreeResource[] {
  return resources.map(({ name, slack }, index) => {
    // What the sums of demands leave over by rounding is nothing.
    const amount = amounts[index] > slack ? amounts[index] : 0;
    return { name, amount, text: amountText(name, amount) };
  });
}

function plain(value: unknown): number | string {
  return typeof value === "number" && Number.isFinite(value) ? value : valueText(value);
}
