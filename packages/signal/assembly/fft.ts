// AssemblyScript. `npm run kernel` compiles it into src/fft/kernel-binary.ts.
//
// The passes of a Stockham FFT, which needs no bit reversal and so takes any mix of radices.
// One vector holds one complex number as (re, im). Addresses and steps are in bytes.
//
// A pass of radix r sees its input as x[k][p][q] and writes y[p][j][q], for p < groups, q < stride:
//   y[p][j][q] = twiddle[p][j] * sum over k of x[k][p][q] exp(-j 2 pi j k / r)
// `twiddles` holds j = 1 .. r - 1 for each p.

const COMPLEX: usize = 16;

function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function subtract(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** (-1, 1). Read from the table because V8 would rebuild a constant vector at every use. */
function signs(): v128 {
  return v128.load(0);
}

/** The two factors of a twiddle w, such that w z = real z + imaginary swapped(z). */
function real(twiddles: usize, j: usize): v128 {
  return v128.load64_splat(twiddles + (j - 1) * COMPLEX);
}

function imaginary(twiddles: usize, j: usize, sign: v128): v128 {
  return f64x2.mul(v128.load64_splat(twiddles + (j - 1) * COMPLEX, 8), sign);
}

function rotated(z: v128, real: v128, imaginary: v128): v128 {
  return add(f64x2.mul(z, real), f64x2.mul(swapped(z), imaginary));
}

export function interleave(re: usize, im: usize, to: usize, length: usize): void {
  for (let n: usize = 0; n < length; n++) {
    v128.store(to + COMPLEX * n, v128.load64_lane(im + 8 * n, v128.load64_zero(re + 8 * n), 1));
  }
}

export function separate(from: usize, re: usize, im: usize, length: usize, scale: f64): void {
  for (let n: usize = 0; n < length; n++) {
    const z = scaled(v128.load(from + COMPLEX * n), scale);
    v128.store64_lane(re + 8 * n, z, 0);
    v128.store64_lane(im + 8 * n, z, 1);
  }
}

export function radix2(x: usize, y: usize, groups: usize, stride: usize, twiddles: usize): void {
  const sign = signs();
  const inStep = groups * stride;
  for (const end = x + inStep; x < end; y += stride, twiddles += COMPLEX) {
    const re1 = real(twiddles, 1);
    const im1 = imaginary(twiddles, 1, sign);
    for (const next = x + stride; x < next; x += COMPLEX, y += COMPLEX) {
      const a = v128.load(x);
      const b = v128.load(x + inStep);
      v128.store(y, add(a, b));
      v128.store(y + stride, rotated(subtract(a, b), re1, im1));
    }
  }
}

export function radix3(x: usize, y: usize, groups: usize, stride: usize, twiddles: usize): void {
  const sign = signs();
  const sine = scaled(sign, Math.sqrt(0.75));
  const cosine = scaled(f64x2.abs(sign), -0.5);
  const inStep = groups * stride;
  for (const end = x + inStep; x < end; y += 2 * stride, twiddles += 2 * COMPLEX) {
    const re1 = real(twiddles, 1);
    const re2 = real(twiddles, 2);
    const im1 = imaginary(twiddles, 1, sign);
    const im2 = imaginary(twiddles, 2, sign);
    for (const next = x + stride; x < next; x += COMPLEX, y += COMPLEX) {
      const a = v128.load(x);
      const b = v128.load(x + inStep);
      const c = v128.load(x + 2 * inStep);
      const sum = add(b, c);
      const even = add(a, f64x2.mul(sum, cosine));
      const odd = f64x2.mul(swapped(subtract(b, c)), sine);
      v128.store(y, add(a, sum));
      v128.store(y + stride, rotated(subtract(even, odd), re1, im1));
      v128.store(y + 2 * stride, rotated(add(even, odd), re2, im2));
    }
  }
}

export function radix4(x: usize, y: usize, groups: usize, stride: usize, twiddles: usize): void {
  const sign = signs();
  const inStep = groups * stride;
  for (const end = x + inStep; x < end; y += 3 * stride, twiddles += 3 * COMPLEX) {
    const re1 = real(twiddles, 1);
    const re2 = real(twiddles, 2);
    const re3 = real(twiddles, 3);
    const im1 = imaginary(twiddles, 1, sign);
    const im2 = imaginary(twiddles, 2, sign);
    const im3 = imaginary(twiddles, 3, sign);
    for (const next = x + stride; x < next; x += COMPLEX, y += COMPLEX) {
      const a = v128.load(x);
      const b = v128.load(x + inStep);
      const c = v128.load(x + 2 * inStep);
      const d = v128.load(x + 3 * inStep);
      const outer = add(a, c);
      const inner = add(b, d);
      const even = subtract(a, c);
      const odd = f64x2.mul(swapped(subtract(b, d)), sign);
      v128.store(y, add(outer, inner));
      v128.store(y + stride, rotated(subtract(even, odd), re1, im1));
      v128.store(y + 2 * stride, rotated(subtract(outer, inner), re2, im2));
      v128.store(y + 3 * stride, rotated(add(even, odd), re3, im3));
    }
  }
}

/** Input k plus input r - k. */
function sumOf(x: usize, last: usize, offset: usize): v128 {
  return add(v128.load(x + offset), v128.load(last - offset));
}

function differenceOf(x: usize, last: usize, offset: usize): v128 {
  return subtract(v128.load(x + offset), v128.load(last - offset));
}

function plusProduct(sum: v128, z: v128, factor: usize): v128 {
  return add(sum, f64x2.mul(z, v128.load64_splat(factor)));
}

/**
 * Radices 5, 7 and 13. Inputs k and r - k share a cosine and a sine, as do outputs j and r - j, which
 * leaves a quarter of the products. `roots` holds (cos, sin) of 2 pi j k / r for j and k from 1 to
 * (r - 1) / 2. The sums over k are written out, which keeps their terms in registers.
 */
// prettier-ignore
export function oddRadix(
  x: usize, y: usize, groups: usize, stride: usize, twiddles: usize, radix: usize, roots: usize,
): void {
  const sign = signs();
  const inStep = groups * stride;
  const rest = radix - 1;
  let s3 = sign, s4 = sign, s5 = sign, s6 = sign, d3 = sign, d4 = sign, d5 = sign, d6 = sign;
  for (const end = x + inStep; x < end; y += rest * stride, twiddles += rest * COMPLEX) {
    for (const next = x + stride; x < next; x += COMPLEX, y += COMPLEX) {
      const last = x + radix * inStep;
      const first = v128.load(x);
      const s1 = sumOf(x, last, inStep), d1 = differenceOf(x, last, inStep);
      const s2 = sumOf(x, last, 2 * inStep), d2 = differenceOf(x, last, 2 * inStep);
      let total = add(first, add(s1, s2));
      if (radix > 5) {
        s3 = sumOf(x, last, 3 * inStep); d3 = differenceOf(x, last, 3 * inStep);
        total = add(total, s3);
      }
      if (radix > 7) {
        s4 = sumOf(x, last, 4 * inStep); d4 = differenceOf(x, last, 4 * inStep);
        s5 = sumOf(x, last, 5 * inStep); d5 = differenceOf(x, last, 5 * inStep);
        s6 = sumOf(x, last, 6 * inStep); d6 = differenceOf(x, last, 6 * inStep);
        total = add(add(total, s4), add(s5, s6));
      }
      v128.store(y, total);

      for (let j: usize = 1, root = roots; j < radix - j; j++, root += rest * 8) {
        let even = plusProduct(plusProduct(first, s1, root), s2, root + 16);
        let odd = plusProduct(f64x2.mul(d1, v128.load64_splat(root, 8)), d2, root + 24);
        if (radix > 5) {
          even = plusProduct(even, s3, root + 32);
          odd = plusProduct(odd, d3, root + 40);
        }
        if (radix > 7) {
          even = plusProduct(plusProduct(plusProduct(even, s4, root + 48), s5, root + 64), s6, root + 80);
          odd = plusProduct(plusProduct(plusProduct(odd, d4, root + 56), d5, root + 72), d6, root + 88);
        }
        odd = f64x2.mul(swapped(odd), sign);
        let low = subtract(even, odd), high = add(even, odd);
        if (groups > 1) {
          low = rotated(low, real(twiddles, j), imaginary(twiddles, j, sign));
          high = rotated(high, real(twiddles, radix - j), imaginary(twiddles, radix - j, sign));
        }
        v128.store(y + j * stride, low);
        v128.store(y + (radix - j) * stride, high);
      }
    }
  }
}
