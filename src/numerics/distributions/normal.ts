// The standard normal law, to nearly full precision far into its tails.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** The series serves below this point, and the continued fraction above it. */
const CROSSOVER = 1.5;

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / ROOT_TWO_PI;
}

/** Pr[Z > z]. */
export function normalTail(z: number): number {
  if (z < -CROSSOVER) return 1 - normalTail(-z);
  if (z > CROSSOVER) return normalDensity(z) / (z + meanExcess(z));
  let sum = z;
  for (let odd = 3, term = z; Math.abs(term) > 1e-18; odd += 2) {
    term *= (z * z) / odd;
    sum += term;
  }
  return 0.5 - normalDensity(z) * sum;
}

/** E[Z - z | Z > z], by Laplace's continued fraction where the tail itself would underflow. */
export function meanExcess(z: number): number {
  if (!(z > CROSSOVER)) return normalDensity(z) / normalTail(z) - z;
  let fraction = 0;
  for (let depth = Math.ceil(14 + 500 / (z * z)); depth >= 1; depth--) fraction = depth / (z + fraction);
  return fraction;
}

// The rational approximations of Wichura's algorithm AS 241: numerator, then denominator, by rising power.
const CENTRE = [
  3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946, 45921.95393154987,
  67265.7709270087, 33430.57558358813, 2509.0809287301227, 1, 42.31333070160091, 687.1870074920579,
  5394.196021424751, 21213.794301586597, 39307.89580009271, 28729.085735721943, 5226.495278852854,
];
const SHOULDER = [
  1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045, 1.2704582524523684,
  0.2417807251774506, 0.022723844989269184, 0.0007745450142783414, 1, 2.053191626637759, 1.6763848301838038,
  0.6897673349851, 0.14810397642748008, 0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-9,
];
const FAR = [
  6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487, 0.026532189526576124,
  0.0012426609473880784, 0.000027115555687434876, 2.0103343992922881e-7, 1, 0.599832206555888,
  0.1369298809227358, 0.014875361290850615, 0.0007868691311456133, 0.000018463183175100548,
  1.421511758316446e-7, 2.0442631033899397e-15,
];

function rational(coefficients: readonly number[], x: number): number {
  let above = 0;
  let below = 0;
  for (let power = 7; power >= 0; power--) {
    above = above * x + coefficients[power];
    below = below * x + coefficients[8 + power];
  }
  return above / below;
}

export function normalQuantile(u: number): number {
  const offset = u - 0.5;
  if (Math.abs(offset) <= 0.425) return offset * rational(CENTRE, 0.180625 - offset * offset);
  const tail = offset < 0 ? u : 1 - u;
  if (tail <= 0) return offset * Infinity;
  const depth = Math.sqrt(-Math.log(tail));
  return Math.sign(offset) * (depth <= 5 ? rational(SHOULDER, depth - 1.6) : rational(FAR, depth - 5));
}
