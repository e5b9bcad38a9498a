type Tags = SVGElementTagNameMap;

export type Attributes = Readonly<Record<string, string | number>>;

/** Like element(), for SVG. A string child is text, never markup. */
export function shape<Tag extends keyof Tags>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}
