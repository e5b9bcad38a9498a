// The engine and our own policies count time from the origin, and a user's policy reads the user's clock.
import { LAG, type Scheduler, type SchedulingEvent } from "../engine/policy.js";
import type { Clock } from "../model/clock.js";

type Conversion = (time: number) => number;

/** What onUsersClock() has wrapped, by the wrapper's decide(). */
const wrapped = new WeakMap<Scheduler["decide"], { scheduler: Scheduler; wakeAt: Scheduler["wakeAt"] }>();

/** One of our schedulers, as plan() must return it. */
export function onUsersClock(scheduler: Scheduler, clock: Clock): Scheduler {
  if (clock.origin === 0) return scheduler;
  const wrapper = converted(
    scheduler,
    (time) => clock.elapsed(time),
    (time) => clock.reading(time),
  );
  wrapped.set(wrapper.decide, { scheduler, wakeAt: wrapper.wakeAt });
  return wrapper;
}

/** What plan() has returned, as the engine needs it. One of ours is unwrapped, so that no digit is lost on the way. */
export function onEnginesClock(scheduler: Scheduler, clock: Clock): Scheduler {
  if (clock.origin === 0) return scheduler;
  const ours = wrapped.get(scheduler.decide);
  if (ours && ours.wakeAt === scheduler.wakeAt) return ours.scheduler;
  return converted(
    scheduler,
    (time) => clock.reading(time),
    (time) => clock.elapsed(time),
  );
}

function justAfter(time: number): number {
  return time + Math.max(Number.MIN_VALUE, Number.EPSILON * Math.abs(time));
}

/** A conversion rounds. So this makes sure that a scheduler which asks to be woken is woken, and is then not early. */
function converted(scheduler: Scheduler, inward: Conversion, outward: Conversion): Scheduler {
  let now = { inner: -Infinity, outer: -Infinity };
  let alarm: typeof now | undefined;
  /** The most that an event has come after the alarm which it stood in for. */
  let drift = 0;

  function convert(event: SchedulingEvent): SchedulingEvent {
    const rung = alarm && event.time >= alarm.outer ? alarm : undefined;
    if (rung) drift = Math.max(drift, event.time - rung.outer);
    const asked = rung?.inner ?? -Infinity;
    now = { inner: Math.max(now.inner, asked, inward(event.time)), outer: event.time };
    return { ...event, time: now.inner };
  }

  function wakeAt(): number | undefined {
    const asked = scheduler.wakeAt?.();
    alarm = undefined;
    // What is no time is left for the engine to refuse.
    if (typeof asked !== "number" || Number.isNaN(asked)) return asked;
    if (asked <= now.inner) return undefined;
    alarm = { inner: asked, outer: Math.max(outward(asked), justAfter(now.outer)) };
    return alarm.outer;
  }

  return {
    decide: (event) => scheduler.decide(convert(event)),
    consult: scheduler.consult && ((event) => scheduler.consult!(convert(event))),
    wakeAt,
    // A policy that adds up times on the user's clock rounds at each step, and must not get ahead of a finish by that.
    [LAG]: () => (alarm && alarm.inner < Infinity ? drift + 2 * Number.EPSILON * Math.abs(alarm.inner) : 0),
    resizes: scheduler.resizes,
    end: (isDone) => scheduler.end?.(isDone),
  };
}
