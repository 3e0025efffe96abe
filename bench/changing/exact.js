// Distributions of the capacity that are known exactly, as log₁₀ P(C) for each C from 0.

const add = (a, b) => (a < b ? add(b, a) : b === -Infinity ? a : a + Math.log1p(Math.exp(b - a)));

function logFactorials(most) {
  const logs = [0];
  for (let n = 1; n <= most; n++) logs.push(logs[n - 1] + Math.log(n));
  return logs;
}

/** Each user picks one server: the coefficients of Π (Σ_j x^j·t^min(j, quota)/j!), over the servers. */
export function oneChoice(users, quotas) {
  const factorials = logFactorials(users);
  const blank = () =>
    Array.from({ length: users + 1 }, (_, n) => new Float64Array(n + 1).fill(-Infinity));
  let sums = blank();
  sums[0][0] = 0;
  for (const quota of quotas) {
    const next = blank();
    for (const [placed, row] of sums.entries()) {
      for (const [served, sum] of row.entries()) {
        for (let load = 0; sum > -Infinity && placed + load <= users; load++) {
          const [into, at] = [next[placed + load], served + Math.min(load, quota)];
          into[at] = add(into[at], sum - factorials[load]);
        }
      }
    }
    sums = next;
  }
  const scale = factorials[users] - users * Math.log(quotas.length);
  return Array.from(sums[users], (sum) => (sum + scale) / Math.LN10);
}

/** For `er` with more seats at each server than there are users: C counts the users with an edge. */
export function ampleSeats(users, servers, k) {
  const [factorials, empty] = [logFactorials(users), servers * Math.log1p(-k / servers)];
  return factorials.map((own, served) => {
    const ways = factorials[users] - own - factorials[users - served];
    return (ways + (users - served) * empty + served * Math.log(-Math.expm1(empty))) / Math.LN10;
  });
}

/** For `er` with any quota, only P(C = 0). */
export function noEdges(users, servers, k) {
  return [(users * servers * Math.log1p(-k / servers)) / Math.LN10];
}
