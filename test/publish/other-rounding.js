// Stands in for another machine: half of the results of these functions change in their last bit.
const value = new Float64Array(1);
const words = new Uint32Array(value.buffer);
for (const name of ["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "hypot", "exp", "log"]) {
  const exact = Math[name];
  Math[name] = (...args) => {
    value[0] = exact(...args);
    words[0] ^= (words[0] >> 7) & 1;
    return value[0];
  };
}
