// Leaflet, which is put in when the page is written.
declare const L: any;

// The data that drawing.py writes. Strings of shapes are TWKB in base64.
interface Plan {
    bounds: number[];
    streets: string;
    privateWays: string;
    gaps: string;
    names: [string, ...number[]][];
    scenery: Record<string, { lines: string; areas: string }>;
    origins: { label: string; points: string }[];
    destinations: { name: string | null; x: number; y: number }[];
    links: Link[];
    addsUp: boolean;
    labels: { figure: string; gain: string; currency: string; destination: string; gainers: string; others: string };
    osm: boolean;
}

interface Link {
    summary: string;
    place: string;
    works: string;
    detail: string;
    cost: number;
    gain: number;
    line: number[][];
    gainers: string;
    others: string;
    walk: Walk | null;
}

interface Walk {
    text: string;
    label: string;
    to: string;
    today: number[][];
    after: number[][];
}

// A square of the map, whose top left corner is at west and north. Its scale is pixels to the metre.
interface View {
    west: number;
    north: number;
    pixels: number;
    scale: number;
}

type Painter = (context: CanvasRenderingContext2D, view: View) => void;

// A point, a line or a polygon: runs of x, y, x, y, and the box around them.
interface Shape {
    runs: number[][];
    west: number;
    south: number;
    east: number;
    north: number;
}

// How to draw shapes. Those with a radius are points. Sizes are in pixels, at close range.
interface Style {
    fill?: string;
    stroke?: string;
    width?: number;
    dash?: number[];
    radius?: number;
    square?: boolean;
    steady?: boolean;   // keeps its size when the map is zoomed out
    bare?: boolean;     // loses its stroke then
}

interface Drawing {
    shapes: Shape[];
    style: Style;
}
