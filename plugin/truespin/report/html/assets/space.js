// Vectors, and placements stored as three rows of four numbers.
"use strict";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
const plus = (a, b, factor = 1) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
const norm = (a) => Math.sqrt(dot(a, a));
const unit = (a) => times(a, 1 / (norm(a) || 1));

const apply = (m, p) => [0, 4, 8].map((row) => m[row] * p[0] + m[row + 1] * p[1] + m[row + 2] * p[2] + m[row + 3]);
const fromColumns = (...columns) => [0, 1, 2].flatMap((row) => columns.map((column) => column[row]));

function compose(outer, inner) {
  return Array.from({ length: 12 }, (_, i) => {
    const [row, column] = [i - (i % 4), i % 4];
    const moved = column === 3 ? outer[i] : 0;
    return outer[row] * inner[column] + outer[row + 1] * inner[column + 4] + outer[row + 2] * inner[column + 8] + moved;
  });
}

// Stretches a shape of unit radius and length, which lies along z, between two points.
function between(start, end, radius) {
  const along = plus(end, start, -1);
  const across = unit(cross(along, Math.abs(unit(along)[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  return fromColumns(times(across, radius), times(unit(cross(along, across)), radius), along, start);
}

// A row of a record, between its samples.
function sampled(rows, width, position) {
  const count = rows.length / width;
  const [first, share] = [Math.floor(position), position % 1];
  const [a, b] = [(first % count) * width, ((first + 1) % count) * width];
  return Array.from({ length: width }, (_, k) => rows[a + k] * (1 - share) + rows[b + k] * share);
}
