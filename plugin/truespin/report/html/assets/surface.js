// A stored mesh made ready to shade: smooth where it curves gently, and with a line along each sharp edge.
"use strict";

const SHARP = Math.cos((35 * Math.PI) / 180);
const SLIVER = 4; // steps of the stored coordinates: a thinner face has no direction to trust, and gets none
const CROWDED = 64; // faces at one vertex: the hub of a flat fan, which is too slow to compare in pairs

function decode(text, Type) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Type(bytes.buffer);
}

function faceNormals(points, faces) {
  const normals = new Float32Array(faces.length);
  for (let f = 0; f < faces.length; f += 3) {
    const side = (corner) => [0, 1, 2].map((k) => points[3 * faces[f + corner] + k] - points[3 * faces[f] + k]);
    const [first, second] = [side(1), side(2)];
    const normal = cross(first, second);
    if (norm(normal) > SLIVER * Math.max(norm(first), norm(second))) normals.set(unit(normal), f);
  }
  return normals;
}

// Returns triangle corners as position and normal, followed by the ends of the sharp edges.
function surface(mesh) {
  const points = decode(mesh.points, Uint16Array);
  const faces = decode(mesh.faces, mesh.wide ? Uint32Array : Uint16Array);
  const normals = faceNormals(points, faces);
  const around = Array.from({ length: points.length / 3 }, () => []);
  faces.forEach((vertex, corner) => around[vertex].push(corner - (corner % 3)));
  const cosine = (f, g) => normals[f] * normals[g] + normals[f + 1] * normals[g + 1] + normals[f + 2] * normals[g + 2];
  const sliver = (f) => cosine(f, f) === 0;
  const alike = (f, g) => cosine(f, g) > SHARP || sliver(f);
  // Simplifying folds some faces flat against their neighbours, which makes no edge.
  const creased = (f, g) => Math.abs(cosine(f, g)) < SHARP && !sliver(f) && !sliver(g);
  const has = (f, vertex) => faces[f] === vertex || faces[f + 1] === vertex || faces[f + 2] === vertex;

  const corners = new Float32Array(6 * faces.length);
  const edges = [];
  faces.forEach((vertex, corner) => {
    const face = corner - (corner % 3);
    for (let k = 0; k < 3; k++) corners[6 * corner + k] = points[3 * vertex + k];
    for (const other of around[vertex].length > CROWDED ? [face] : around[vertex]) {
      if (alike(face, other)) for (let k = 0; k < 3; k++) corners[6 * corner + 3 + k] += normals[other + k];
    }
    const next = faces[face + ((corner + 1) % 3)];
    const [few, many] = around[vertex].length < around[next].length ? [vertex, next] : [next, vertex];
    if (vertex < next && around[few].some((other) => has(other, many) && creased(face, other))) {
      for (const end of [vertex, next]) edges.push(points[3 * end], points[3 * end + 1], points[3 * end + 2], 0, 0, 1);
    }
  });
  const all = new Float32Array(corners.length + edges.length);
  all.set(corners);
  all.set(edges, corners.length);
  return { all, corners: faces.length, edgeEnds: edges.length / 6 };
}
