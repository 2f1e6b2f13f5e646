/** The function smooth(w) + sum weights_i (w_i - centre_i)^2 / (2 penalty). */
export function withProximalTerm(smooth, centre, weights, penalty) {
  const largestWeight = weights.reduce((most, weight) => Math.max(most, weight));
  const scratch = new Float64Array(centre.length);

  function valueAndGradient(point, out) {
    let value = smooth.valueAndGradient(point, out);
    for (let i = 0; i < point.length; i++) {
      const offset = point[i] - centre[i];
      value += (weights[i] * offset ** 2) / (2 * penalty);
      out[i] += (weights[i] * offset) / penalty;
    }
    return value;
  }

  return {
    name: smooth.name,
    value: (point) => valueAndGradient(point, scratch),
    gradient: valueAndGradient,
    valueAndGradient,
    lipschitz:
      smooth.lipschitz === undefined ? undefined : smooth.lipschitz + largestWeight / penalty,
  };
}
