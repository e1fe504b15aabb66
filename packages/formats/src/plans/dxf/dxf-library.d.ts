/** The part of the `dxf` package that is used here. It ships no types. */
declare module 'dxf' {
  export interface Entity {
    type: string;
    layer?: string;
    visible?: boolean;
    paperSpace?: number;
    extrusionZ?: number;
    /** INSERT. */
    block?: string;
    x?: number;
    y?: number;
    scaleX?: number;
    scaleY?: number;
    rotation?: number;
    rowCount?: number;
    columnCount?: number;
    rowSpacing?: number;
    columnSpacing?: number;
    /** ARC and ELLIPSE, in radians. */
    startAngle?: number;
    endAngle?: number;
    /** POLYLINE and LWPOLYLINE. */
    vertices?: { bulge?: number }[];
    polyfaceMesh?: boolean;
    polygonMesh?: boolean;
    /** SOLID. */
    corners?: { x: number; y: number }[];
  }

  export interface Block {
    name?: string;
    xref?: string;
    x?: number;
    y?: number;
    entities?: Entity[];
  }

  export interface Parsed {
    header: { insUnits?: number };
    blocks: Block[];
    entities: Entity[];
    tables: { layers: object };
  }

  export function parseString(text: string): Parsed;
  export function toPolylines(parsed: Parsed): { polylines: { vertices: [number, number][] }[] };
}
