/*
 * Symmetric positive definite systems, stored as the rows of their lower triangle, one after the
 * other. That takes half the memory of a general library's matrix, and a fraction of its time.
 */

export function rowStart(row: number): number {
  return (row * (row + 1)) / 2;
}

/** Replaces the matrix by L, with L Lᵀ equal to it. Gives the first row that fails, or else -1. */
export function factorise(a: Float64Array, size: number): number {
  for (let first = 0; first < size; first += 4) {
    const whole = first + 4 <= size;
    if (whole) eliminateFourRows(a, first);
    for (let i = first; i < Math.min(first + 4, size); i++) {
      const row = rowStart(i);
      for (let j = whole ? first : 0; j < i; j++) {
        const other = rowStart(j);
        a[row + j] = (a[row + j] - dot(a, row, a, other, j)) / a[other + j];
      }
      const pivot = a[row + i] - dot(a, row, a, row, i);
      if (!(pivot > 0)) return i;
      a[row + i] = Math.sqrt(pivot);
    }
  }
  return -1;
}

/** The columns before `first` of four rows, two at a time: each number read serves several sums. */
function eliminateFourRows(a: Float64Array, first: number): void {
  const [r0, r1, r2, r3] = [0, 1, 2, 3].map((i) => rowStart(first + i) | 0);
  const finish = (row: number, j: number, left: number, right: number): void => {
    const upper = rowStart(j);
    const lower = rowStart(j + 1);
    a[row + j] = (a[row + j] - left) / a[upper + j];
    a[row + j + 1] = (a[row + j + 1] - right - a[row + j] * a[lower + j]) / a[lower + j + 1];
  };
  for (let j = 0; j < first; j += 2) {
    const upper = rowStart(j) | 0;
    const lower = rowStart(j + 1) | 0;
    let [left0, left1, left2, left3, right0, right1, right2, right3] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 0; k < j; k++) {
      const left = a[upper + k];
      const right = a[lower + k];
      const a0 = a[r0 + k];
      const a1 = a[r1 + k];
      const a2 = a[r2 + k];
      const a3 = a[r3 + k];
      left0 += a0 * left;
      left1 += a1 * left;
      left2 += a2 * left;
      left3 += a3 * left;
      right0 += a0 * right;
      right1 += a1 * right;
      right2 += a2 * right;
      right3 += a3 * right;
    }
    finish(r0, j, left0, right0);
    finish(r1, j, left1, right1);
    finish(r2, j, left2, right2);
    finish(r3, j, left3, right3);
  }
}

function dot(
  a: Float64Array,
  fromA: number,
  b: Float64Array,
  fromB: number,
  count: number,
): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += a[fromA + k] * b[fromB + k];
  return sum;
}

/** Replaces b by the x that solves L Lᵀ x = b. */
export function substitute(factor: Float64Array, b: Float64Array): void {
  for (let i = 0; i < b.length; i++) {
    const row = rowStart(i);
    b[i] = (b[i] - dot(factor, row, b, 0, i)) / factor[row + i];
  }
  for (let i = b.length - 1; i >= 0; i--) {
    const row = rowStart(i);
    b[i] /= factor[row + i];
    for (let k = 0; k < i; k++) b[k] -= factor[row + k] * b[i];
  }
}
