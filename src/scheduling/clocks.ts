// The engine and our own policies count time from the origin, and a user's policy reads the user's clock.
import { LAST_BITS } from "../base/tolerance.js";
import type { EngineEvent, Scheduler } from "../engine/scheduler.js";
import type { Clock } from "../model/clock.js";

type Conversion = (time: number) => number;

/** One instant, on a scheduler's own clock and on that of whoever runs it. */
interface Instant {
  readonly inner: number;
  readonly outer: number;
}

/** A conversion rounds. So this makes sure that a scheduler which asks to be woken is woken, and is then not early. */
export class ClockBridge {
  private now: Instant = { inner: -Infinity, outer: -Infinity };
  private alarm?: Instant;
  /** The most that an event has come after the alarm which it stood in for. */
  private drift = 0;

  private constructor(
    private readonly inward: Conversion,
    private readonly outward: Conversion,
  ) {}

  /** For a user's scheduler under the engine. Undefined if the two clocks are the same. */
  static toUser(clock: Clock): ClockBridge | undefined {
    if (clock.origin === 0) return undefined;
    return new ClockBridge(clock.reading.bind(clock), clock.elapsed.bind(clock));
  }

  /** For one of our schedulers under a user's. */
  static fromUser(clock: Clock): ClockBridge | undefined {
    if (clock.origin === 0) return undefined;
    return new ClockBridge(clock.elapsed.bind(clock), clock.reading.bind(clock));
  }

  clone(): ClockBridge {
    return Object.assign(new ClockBridge(this.inward, this.outward), this);
  }

  /** The time of an event, on the scheduler's clock. */
  read(time: number): number {
    const rung = this.alarm && time >= this.alarm.outer ? this.alarm : undefined;
    if (rung) this.drift = Math.max(this.drift, time - rung.outer);
    this.now = { inner: Math.max(this.now.inner, rung?.inner ?? -Infinity, this.inward(time)), outer: time };
    return this.now.inner;
  }

  /** When a scheduler that has asked for this time must be woken. */
  setAlarm(asked: number | undefined): number | undefined {
    this.alarm = undefined;
    if (asked === undefined || asked <= this.now.inner) return undefined;
    this.alarm = { inner: asked, outer: Math.max(this.outward(asked), justAfter(this.now.outer)) };
    return this.alarm.outer;
  }

  /** A policy that adds up times on the user's clock rounds at each step, and must not get ahead of a finish by that. */
  lag(): number {
    const { alarm } = this;
    return alarm && alarm.inner < Infinity ? this.drift + LAST_BITS * Math.abs(alarm.inner) : 0;
  }
}

function justAfter(time: number): number {
  return time + Math.max(Number.MIN_VALUE, Number.EPSILON * Math.abs(time));
}

/** The same scheduler, for whoever is on the other side of the bridge. */
export function across(bridge: ClockBridge | undefined, scheduler: Scheduler): Scheduler {
  if (!bridge) return scheduler;
  const convert = (event: EngineEvent): EngineEvent => ({ ...event, time: bridge.read(event.time) });
  return {
    decide: (event) => scheduler.decide(convert(event)),
    consult: scheduler.consult && ((event) => scheduler.consult!(convert(event))),
    wakeAt: () => bridge.setAlarm(scheduler.wakeAt?.()),
    lag: () => bridge.lag(),
    end: (isDone) => scheduler.end?.(isDone),
    resizes: scheduler.resizes,
  };
}
