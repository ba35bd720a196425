import { InputError } from '../../numerics/errors.ts';

/** The distinct values of a column, rising, and the place of each row among them. */
function axisOf(values: Float64Array): { axis: Float64Array; places: number[] } {
  const axis = Float64Array.from(new Set(values)).sort();
  const placeOf = new Map(Array.from(axis, (value, place) => [value, place]));
  return { axis, places: Array.from(values, (value) => placeOf.get(value) ?? 0) };
}

/** The axes that rows of (E, angle, B) span, and the row of each node. */
export function gridOf(...coordinates: Float64Array[]): { axes: Float64Array[]; rows: number[] } {
  const [e, angle, b] = coordinates.map(axisOf);
  const nodes = e.axis.length * angle.axis.length * b.axis.length;
  const rowOfNode = new Map<number, number>();
  e.places.forEach((place, row) => {
    const node = (place * angle.axis.length + angle.places[row]) * b.axis.length + b.places[row];
    const earlier = rowOfNode.get(node);
    if (earlier !== undefined) {
      throw new InputError(`rows ${earlier + 1} and ${row + 1} are for the same field`, {
        port: 'field',
      });
    }
    rowOfNode.set(node, row);
  });
  if (rowOfNode.size < nodes) {
    throw new InputError(
      `every field needs every angle and b: ${nodes} rows, not ${rowOfNode.size}`,
    );
  }
  const rows = Array.from({ length: nodes }, (_, node) => rowOfNode.get(node) ?? 0);
  return { axes: [e.axis, angle.axis, b.axis], rows };
}
