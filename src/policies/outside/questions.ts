// What a program may ask before it answers: the tools that a module calls.
import { CheckError, NotApplicable } from "../../base/errors.js";
import { asChoice, asNumber, asObject, asText, fail, type Fields } from "../../base/fields.js";
import { parseShape } from "../../allotment/shape.js";
import type { Knowledge } from "../../scheduling/knowledge.js";
import type { PlanningTools } from "../../scheduling/policy.js";
import type { Conversation } from "./conversation.js";

/** Before one answer. */
const MOST_QUESTIONS = 1000;
const MOST_RANDOM_NUMBERS = 1_000_000;

type Lookup = (tools: PlanningTools) => unknown;

interface Question {
  /** Those beside "ask". */
  readonly keys: readonly string[];
  readonly needsWholeGraph: boolean;
  read(fields: Fields): Lookup;
}

const QUESTIONS: Record<string, Question> = {
  fractionalDurations: {
    keys: ["curve", "cap", "workWeight"],
    needsWholeGraph: true,
    read(fields) {
      const shape = parseShape(fields);
      return async (tools) => Array.from(await tools.fractionalDurations(shape));
    },
  },
  lowerBound: { keys: [], needsWholeGraph: true, read: () => (tools) => tools.lowerBound() },
  random: {
    keys: ["count"],
    needsWholeGraph: false,
    read({ count = 1 }) {
      const length = asNumber(count, "count", { min: 0, max: MOST_RANDOM_NUMBERS, integer: true });
      return (tools) => Array.from({ length }, () => tools.random());
    },
  },
};

export function refuseAsBlind(key: string): never {
  return fail(key, 'that needs the whole graph, and the knowledge is "ready"; answer { "online": true }');
}

/** A conversation in which the program may ask back, or decline. */
export class Interview {
  constructor(
    readonly conversation: Conversation,
    private readonly tools: PlanningTools,
    private readonly knowledge: Knowledge,
  ) {}

  /** Sends a message, serves the program's questions, and reads its answer with `parse`. */
  async ask<T>(first: string, parse: (json: unknown) => T): Promise<T> {
    const read = (fields: Fields): { answer: T } | { lookup: Lookup } => {
      if (fields.decline !== undefined) throw new NotApplicable(asText(fields.decline, "decline"));
      return "ask" in fields ? { lookup: this.readQuestion(fields) } : { answer: parse(fields) };
    };
    let message = first;
    try {
      for (let asked = 0; asked < MOST_QUESTIONS; asked++) {
        const reply = await this.conversation.ask(message, read);
        if ("answer" in reply) return reply.answer;
        message = JSON.stringify({ type: "answer", value: await reply.lookup(this.tools) });
      }
      throw new CheckError(`it asked ${MOST_QUESTIONS} times, and never answered`);
    } catch (error) {
      this.conversation.end(false);
      throw error;
    }
  }

  private readQuestion(fields: Fields): Lookup {
    const question = QUESTIONS[asChoice(fields.ask, "ask", "question", Object.keys(QUESTIONS))];
    if (question.needsWholeGraph && this.knowledge === "ready") refuseAsBlind("ask");
    return question.read(asObject(fields, "", ["ask", ...question.keys]));
  }
}
