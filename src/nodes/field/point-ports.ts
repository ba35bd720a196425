import { port } from '../ports.ts';

/** The limits keep out infinities and NaN, which have no field. */
export const coordinate = { unit: 'cm', min: -1e12, max: 1e12 } as const;

export const planePoint = { x: port.numbers(coordinate), y: port.numbers(coordinate) };
export const spacePoint = { ...planePoint, z: port.numbers(coordinate) };
