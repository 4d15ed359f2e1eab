// Leaflet, which is put in when the page is written.
declare const L: any;

// The data that drawing.py, answer_data.py and origin_data.py write. Strings of shapes are TWKB in base64.
interface Plan {
    bounds: number[];
    streets: string;
    privateWays: string;
    gaps: string;
    hindrances: { style: string; label: string; shapes: string }[];
    names: [string, ...number[]][];
    scenery: Record<string, { lines: string; areas: string }>;
    views: MapView[];
    destinations: { name: string | null; purpose: string | null; x: number; y: number }[];
    links: Link[];
    verdicts: Verdict[];
    byKind: string[];
    projects: { rows: number[]; summary: string }[];
    groups: string[];
    reviewName: string;
    listName: string;
    uncounted: string;
    addsUp: boolean;
    labels: Record<"gain" | "currency" | "counted" | "gainers" | "others" | "trip", string>;
    osm: boolean;
}

// A way to colour the origins: by all their trips, or by those of one purpose.
interface MapView {
    purpose: string | null;
    title: string;
    figure: string;
    place: string;
    origins: { label: string; points: string }[];
}

// A row of the ranking: a new link, or a scheme of works.
interface Link {
    isScheme: boolean;
    kind: string;
    geometry: object;   // in GeoJSON, as it goes into a verdict
    summary: string;
    place: string;
    works: string;
    reason: string;
    detail: string;
    who: string;
    toCheck: string;
    url: string | null;
    project: number | null;     // the number of its first row
    people: number;
    groups: number[];
    cost: number;
    gain: number;
    lines: number[][][];
    gainers: string;
    others: string;
    walk: Walk | null;
}

interface Verdict {
    type: "Feature";
    properties: { verdict: string; kind: string | null; name: string | null };
    geometry: object;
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
