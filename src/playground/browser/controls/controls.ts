// The controls that choose the case and the rivals.
import { element } from "../../../report/viewer/browser/dom.js";
import {
  familyNamed,
  lawNamed,
  LONGEST_SEED,
  nearestTasks,
  processorRange,
  RANGES,
  withFile,
  type Choices,
} from "../../choices.js";
import type { Catalogue } from "../../offers.js";
import type { PageData } from "../../page-data.js";
import type { InstanceFile } from "../../setup.js";
import { button, field } from "../ui.js";
import { NumberInput } from "./number-input.js";
import { RivalPicker } from "./rival-picker.js";

type NumberKey = "tasks" | "from" | "to" | "processors" | "noise";

const NOISE_HELP = "Real times are the estimates times exp(noise · Z), where Z is standard normal.";

const option = (value: string, text = value): HTMLOptionElement => element("option", { value }, text);

export class Controls {
  readonly root: HTMLElement;
  private readonly catalogue: Catalogue;
  private choices!: Choices;
  /** By name, which ends in .json as no family's does. A file stays on offer when another takes its place. */
  private readonly files = new Map<string, InstanceFile>();

  private readonly complaint = element("p", { id: "complaint", className: "bad", role: "alert" });
  private readonly family = element("select", { id: "family", onchange: () => this.chooseFamily() });
  private readonly tasks = this.number("tasks", "The number of tasks");
  private readonly taskList = element("select", { id: "task-list" });
  private readonly law = element("select", { id: "law", onchange: () => this.chooseLaw() });
  private readonly lawMeaning = element("p", { id: "law-meaning", className: "soft small" });
  private readonly parameter = element("span");
  private readonly from = this.number("from", "The law's parameter");
  private readonly to = this.number("to", "The law's parameter");
  private readonly processors = this.number("processors", "The number of processors");
  private readonly noise = this.number("noise", "The noise");
  private readonly seed = element("input", { id: "seed", maxLength: LONGEST_SEED, autocomplete: "off" });
  private readonly rivals: RivalPicker;

  private readonly tasksField = field("Tasks", this.tasks.input, "short");
  private readonly taskListField = field("Tasks", this.taskList, "short");
  private readonly lawFields = element(
    "div",
    { className: "law" },
    field("Speedup law", this.law),
    field(this.parameter, this.from.input, "short"),
    field("to", this.to.input, "short"),
  );

  constructor(
    { catalogue, opening }: PageData,
    private readonly onChange: (change: Partial<Choices>) => void,
  ) {
    this.catalogue = catalogue;
    if (opening.file) this.offer(opening.file);
    this.family.append(...catalogue.families.map(({ name }) => option(name)));
    this.law.append(...catalogue.laws.map(({ name }) => option(name)));
    this.taskList.onchange = () => onChange({ tasks: Number(this.taskList.value) });
    this.seed.oninput = () => this.readSeed();
    this.noise.input.title = NOISE_HELP;
    this.rivals = new RivalPicker(catalogue.policies, (rivals) => onChange({ rivals }));
    const nextSeed = button("Next", () => onChange({ seed: seedAfter(this.choices.seed) }));
    nextSeed.ariaLabel = "Next seed";
    this.root = element(
      "section",
      { id: "controls", className: "card", ariaLabel: "Settings" },
      field("Graph", this.family),
      this.tasksField,
      this.taskListField,
      this.lawFields,
      field("Processors", this.processors.input, "short"),
      element("div", { className: "seed" }, field("Seed", this.seed, "short"), nextSeed),
      field("Noise", this.noise.input, "short"),
      this.rivals.root,
      this.lawMeaning,
      this.complaint,
    );
  }

  show(choices: Choices): void {
    this.choices = choices;
    this.complaint.textContent = "";
    this.showGraph(choices);
    this.showLaw(choices);
    this.processors.show(choices.processors, processorRange(choices.file));
    this.noise.show(choices.noise, this.catalogue.noise, 0.05);
    this.seed.ariaInvalid = "false";
    if (this.seed.value.trim() !== choices.seed) this.seed.value = choices.seed;
    this.rivals.show(choices.rivals);
  }

  /** A name like this one, under which a file would displace none in the list. */
  freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.files.has(name); count++) name = wanted.replace(/\.json$/, `-${count}.json`);
    return name;
  }

  private offer(file: InstanceFile): void {
    if (!this.files.has(file.name)) this.family.prepend(option(file.name));
    this.files.set(file.name, file);
  }

  private showGraph({ family, tasks, file }: Choices): void {
    if (file) this.offer(file);
    this.family.value = file?.name ?? family;
    const { sizes } = familyNamed(this.catalogue, family);
    this.tasksField.hidden = file !== undefined || sizes !== undefined;
    this.taskListField.hidden = file !== undefined || sizes === undefined;
    this.tasks.show(tasks, RANGES.tasks);
    this.taskList.replaceChildren(...(sizes ?? []).map((size) => option(String(size.tasks))));
    this.taskList.value = String(tasks);
  }

  private showLaw({ law, from, to, file }: Choices): void {
    const { parameter, meaning, range, usual } = lawNamed(this.catalogue, law);
    this.lawFields.hidden = file !== undefined;
    this.law.value = law;
    this.lawMeaning.hidden = file !== undefined;
    this.lawMeaning.textContent = `On ℓ processors a task takes ${meaning}. Each task draws its own ${parameter}.`;
    this.parameter.textContent = `${parameter} from`;
    this.to.input.ariaLabel = `${parameter} up to`;
    const fraction = usual[1] < 0.1 ? 0.001 : 0.05;
    const step = range.integer ? 1 : fraction;
    this.from.show(from, range, step);
    this.to.show(to, range, step);
  }

  private chooseFamily(): void {
    const { value } = this.family;
    const file = this.files.get(value);
    if (file) return this.onChange(withFile(file, undefined, this.choices.processors));
    const tasks = nearestTasks(familyNamed(this.catalogue, value), this.choices.tasks);
    this.onChange({ family: value, tasks, file: undefined });
  }

  private chooseLaw(): void {
    const [from, to] = lawNamed(this.catalogue, this.law.value).usual;
    this.onChange({ law: this.law.value, from, to });
  }

  private readSeed(): void {
    const seed = this.seed.value.trim();
    if (seed !== "") return this.onChange({ seed });
    this.seed.ariaInvalid = "true";
    this.complaint.textContent = "The seed may be any number or word, but not empty.";
  }

  private number(key: NumberKey, name: string): NumberInput {
    return new NumberInput(key, name, {
      onValue: (value) => this.onChange({ [key]: value }),
      onComplaint: (complaint) => (this.complaint.textContent = complaint),
    });
  }
}

/** Counts up the number with which a seed ends, or gives it one. */
function seedAfter(seed: string): string {
  const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(seed)!;
  const next = String(Number(digits || 1) + 1);
  return stem.slice(0, LONGEST_SEED - next.length) + next;
}
