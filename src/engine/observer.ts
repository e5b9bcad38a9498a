import type { Clock } from "../model/clock.js";
import type { EngineEvent, Start } from "./scheduler.js";

/**
 * Watches the decisions of one run, and not those of its policy's trial runs. It is our own code, never a user's: it is
 * handed the engine's lists, which it must copy and leave as they are.
 */
export interface Observer {
  /** Just before decide(). The event counts time from the origin of this clock. */
  onEvent(event: EngineEvent, clock: Clock): void;
  /** What decide() has returned, before it is vetted. So a user's policy may have put anything into either field. */
  onDecision(starts: readonly Start[]): void;
  /** In place of onDecision(), if a user's policy has not even returned a list of starts. */
  onMalformed(answer: unknown): void;
  /** The decision was legal. `wakeAt` is when the scheduler wants to decide again, if that is later than the event. */
  onCarriedOut(wakeAt: number | undefined): void;
}
