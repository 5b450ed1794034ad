export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

export const median = (values) => percentile(values, 0.5);
