export type Child = Node | string | false | undefined;

/** Makes an element. Strings become text and never markup, so a name from a file is safe anywhere. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  fill(node, ...children);
  return node;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element('div', { className }, ...children);
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Leaves the same text alone, so that it can be selected and is not read out again. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A titled part of a view. */
export function panel(title: string, className: string, ...children: Child[]): HTMLElement {
  const heading = element('h2', {}, title);
  return element('section', { className, ariaLabel: title }, heading, ...children);
}

export function hint(text = ''): HTMLParagraphElement {
  return element('p', { className: 'hint' }, text);
}

/** A function that has `draw` run before the next paint, once however often it is called. */
export function oncePerPaint(draw: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      draw();
    });
  };
}
