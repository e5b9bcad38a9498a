type Tags = HTMLElementTagNameMap;

/** What can be assigned to an element, such as className, title or onclick, and `attributes` for the rest. */
export type Properties<Made> = Partial<Omit<Made, "attributes" | "style" | "innerHTML" | "outerHTML">> & {
  readonly attributes?: Readonly<Record<string, string>>;
};

/** A string is text, never markup. `false` and `undefined` are left out, so that a child can hang on a condition. */
export type Child = Node | string | false | undefined;

export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Properties<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const made = document.createElement(tag);
  const { attributes = {}, ...assigned } = properties;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  // After the children, since a select takes no value before it has its options.
  for (const [name, value] of Object.entries(assigned)) if (value !== undefined) Reflect.set(made, name, value);
  return made;
}
