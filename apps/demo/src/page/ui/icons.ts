/** Strokes on a square of 16. */
const ICONS = {
  play: 'M4.5 2.5v11l9-5.5z',
  pause: 'M5 3v10M11 3v10',
  step: 'M3.5 3v10l7-5zM13 3v10',
  earlier: 'M8 3.5L3.5 8 8 12.5M13 3.5L8.5 8 13 12.5',
  later: 'M8 3.5L12.5 8 8 12.5M3 3.5L7.5 8 3 12.5',
  help: 'M5 5.5a3 3 0 1 1 4.6 2.5C8.5 8.7 8 9.2 8 10.2M8 13.4v.1',
  restart: 'M2.8 9a5.3 5.3 0 1 0 1-4.3M3 1.8v3.4h3.4',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  diamond: 'M8 2.5L13.5 8 8 13.5 2.5 8z',
  undo: 'M5.5 3L2.5 6l3 3M3 6h7a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10.5 3l3 3-3 3M13 6H6a3.5 3.5 0 0 0 0 7h3',
  close: 'M4 4l8 8M12 4l-8 8',
  theme: 'M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.7 4.7 0 0 0 7 7z',
} as const;

export type IconName = keyof typeof ICONS;

const SVG = 'http://www.w3.org/2000/svg';

/** A small picture of one path, which the style sheet strokes. */
export function glyph(outline: string, className: string, width = 16): SVGSVGElement {
  const picture = document.createElementNS(SVG, 'svg');
  picture.setAttribute('viewBox', `0 0 ${width} 16`);
  picture.setAttribute('class', className);
  picture.ariaHidden = 'true';
  picture.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', outline);
  return picture;
}

export function icon(name: IconName): SVGSVGElement {
  return glyph(ICONS[name], 'icon');
}
