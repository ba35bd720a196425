import type { Sheet } from './sheet.ts';

/** The velocity of electrons in a uniform B, from a table of its three components. */
export class Deflection {
  private readonly components = new Float64Array(3);

  /** The sheets are along E, along the part of B that is normal to E, and along E × B. */
  constructor(
    private readonly b: Float64Array,
    private readonly sheets: readonly Sheet[],
  ) {}

  /** Replaces E by the velocity. A double that crosses a call is allocated, so they go in an array. */
  velocity(sign: number, vector: Float64Array): void {
    const { b, sheets, components } = this;
    const ex = vector[0];
    const ey = vector[1];
    const ez = vector[2];
    const e = Math.sqrt(ex * ex + ey * ey + ez * ez);
    if (e === 0) return;
    const nx = ey * b[2] - ez * b[1];
    const ny = ez * b[0] - ex * b[2];
    const nz = ex * b[1] - ey * b[0];
    const n = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const dot = ex * b[0] + ey * b[1] + ez * b[2];
    const angle = dot === 0 ? Math.PI / 2 : Math.atan(n / Math.abs(dot));
    for (let k = 0; k < 3; k++) components[k] = sheets[k].at(e, angle);

    const along = (sign * components[0]) / e;
    // Files differ in the sign that they store here, and by symmetry it is that of E·B.
    const towards = n > 0 ? (sign * Math.sign(dot) * Math.abs(components[1])) / (n * e) : 0;
    const across = n > 0 ? components[2] / n : 0;
    vector[0] = along * ex + across * nx + towards * (ny * ez - nz * ey);
    vector[1] = along * ey + across * ny + towards * (nz * ex - nx * ez);
    vector[2] = along * ez + across * nz + towards * (nx * ey - ny * ex);
  }
}
