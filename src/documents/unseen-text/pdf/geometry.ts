export type Point = readonly [x: number, y: number];
export type Box = readonly [left: number, bottom: number, right: number, top: number];
/** As PDF writes one: a, b, c, d, e, f. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
export const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

export function apply([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** `inner` is applied first. */
export function multiply(outer: Matrix, [a, b, c, d, e, f]: Matrix): Matrix {
  const [p, q, r, s] = outer;
  return [p * a + r * b, q * a + s * b, p * c + r * d, q * c + s * d, ...apply(outer, [e, f])];
}

export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const area = a * d - b * c;
  return [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
}

export function boxAround(points: readonly Point[]): Box {
  return points.reduce<Box>(
    ([left, bottom, right, top], [x, y]) => [
      Math.min(left, x),
      Math.min(bottom, y),
      Math.max(right, x),
      Math.max(top, y),
    ],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

export function transformed([left, bottom, right, top]: Box, matrix: Matrix): Box {
  const corners: Point[] = [
    [left, bottom],
    [left, top],
    [right, bottom],
    [right, top],
  ];
  return boxAround(corners.map((corner) => apply(matrix, corner)));
}

export function intersect(one: Box, other: Box): Box {
  return [
    Math.max(one[0], other[0]),
    Math.max(one[1], other[1]),
    Math.min(one[2], other[2]),
    Math.min(one[3], other[3]),
  ];
}

export function overlap(one: Box, other: Box): boolean {
  return one[0] <= other[2] && other[0] <= one[2] && one[1] <= other[3] && other[1] <= one[3];
}

export function areaOf([left, bottom, right, top]: Box): number {
  return Math.max(right - left, 0) * Math.max(top - bottom, 0);
}

export function holds([left, bottom, right, top]: Box, [x, y]: Point): boolean {
  return x >= left && x <= right && y >= bottom && y <= top;
}

/** A path, with its curves taken as straight lines through their control points. */
export interface Outline {
  polygons: Point[][];
  evenOdd: boolean;
}

export function encloses({ polygons, evenOdd }: Outline, [x, y]: Point): boolean {
  let winding = 0;
  for (const polygon of polygons) {
    let [fromX, fromY] = polygon.at(-1) ?? [0, 0];
    for (const [toX, toY] of polygon) {
      if (fromY <= y !== toY <= y && x < fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX))
        winding += toY > fromY ? 1 : -1;
      [fromX, fromY] = [toX, toY];
    }
  }
  return evenOdd ? winding % 2 !== 0 : winding !== 0;
}

/** How many points follow each of pdf.js's path codes: move, line, curve, quadratic curve and close. */
const POINTS_AFTER = [1, 1, 3, 2, 0];

export function polygonsOf(path: ArrayLike<number>, matrix: Matrix): Point[][] {
  const polygons: Point[][] = [];
  for (let at = 0; at < path.length;) {
    const code = path[at++] ?? 0;
    if (code === 0) polygons.push([]);
    for (let left = POINTS_AFTER[code] ?? 0; left > 0; left--, at += 2)
      polygons.at(-1)?.push(apply(matrix, [path[at] ?? 0, path[at + 1] ?? 0]));
  }
  return polygons;
}
