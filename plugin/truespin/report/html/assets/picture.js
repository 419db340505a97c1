// One view of an animation at one moment. Every pose and force comes from the record in the page.
"use strict";

const painter = new Painter();
const ROW = 24; // pixels, kept above and below for labels
const NARROW = 300; // pixels: a picture with no room for names

class Picture {
  constructor(canvas, film, view) {
    Object.assign(this, { canvas, film, view, context: canvas.getContext("2d") });
  }

  // `moment` runs from 0 to 1 over the record.
  draw(camera, moment) {
    const { canvas, context, view } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (Math.min(width, height) < 3 * ROW) return;
    const density = matchMedia("print").matches ? 3 : Math.min(devicePixelRatio, 2);
    const size = { width: Math.round(width * density), height: Math.round(height * density) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    context.setTransform(density, 0, 0, density, 0, 0);
    context.clearRect(0, 0, width, height);
    Object.assign(this, { width, height, position: moment * view.steps });
    this.frame(camera);
    const solids = [...this.pieces(), ...this.lines(), ...this.arrows()];
    for (const solid of solids) solid.placement = compose(this.eye, solid.placement);
    view.arrows.forEach((arrow) => this.trail(arrow));
    painter.paint(context, solids, [width / 2, height / 2, 3 * this.scale]);
    this.labels();
  }

  // Sets `eye`, from the machine's space to pixels, so that all it ever sweeps stays in the picture.
  frame({ yaw, pitch, zoom }) {
    const right = [Math.cos(yaw), 0, -Math.sin(yaw)];
    const toward = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
    const axes = [right, cross(toward, right), toward];
    const spans = axes.map((axis) => {
      const along = this.film.hull.map((point) => dot(point, axis));
      return [Math.min(...along), Math.max(...along)];
    });
    const margin = this.width > NARROW ? 2 * ROW : ROW / 2;
    const free = [this.width - margin, this.height - margin - (this.width > NARROW ? 0 : ROW / 2)];
    const room = free.map((pixels, k) => pixels / (spans[k][1] - spans[k][0]));
    this.scale = zoom * Math.min(...room);
    this.eye = axes.flatMap((axis, k) => [...times(axis, this.scale), (-this.scale * (spans[k][0] + spans[k][1])) / 2]);
  }

  pose({ motion }) {
    return sampled(this.film.records[motion], 12, this.position);
  }

  tip(arrow, position = this.position) {
    return plus(arrow.origin, sampled(this.film.records[arrow.lengths], 3, position));
  }

  onScreen(point) {
    const [x, y] = apply(this.eye, point);
    return [this.width / 2 + x, this.height / 2 - y];
  }

  pieces() {
    return this.view.pieces.map((piece) => ({ ...piece, mesh: this.film.meshes[piece.mesh], placement: this.pose(piece) }));
  }

  stick(shape, start, end, pixels, colour) {
    const mesh = this.film.meshes[this.film[shape]];
    return { mesh, placement: between(start, end, pixels / this.scale), colour, telling: true };
  }

  lines() {
    return this.view.lines.map((line) => {
      const ends = line.ends.map((end) => apply(this.pose(line), end));
      return this.stick("rod", ...ends, line.pixels, line.colour);
    });
  }

  arrows() {
    const girth = Math.min(Math.max(this.scale / 60, 2.2), 3.6);
    return this.view.arrows.flatMap((arrow) => {
      const tip = this.tip(arrow);
      const along = plus(tip, arrow.origin, -1);
      const pixels = norm(along) * this.scale;
      if (pixels < 1) return [];
      const shrink = Math.min(1, pixels / (9 * girth));
      const neck = plus(tip, along, (-6 * girth * shrink) / pixels);
      return [
        this.stick("rod", arrow.origin, neck, girth * shrink, arrow.colour),
        this.stick("cone", neck, tip, 2.5 * girth * shrink, arrow.colour),
      ];
    });
  }

  // The path of an arrow's tip over the whole record.
  trail(arrow) {
    const context = this.context;
    context.beginPath();
    for (let step = 0; step <= this.view.steps; step++) context.lineTo(...this.onScreen(this.tip(arrow, step)));
    context.strokeStyle = `${arrow.colour}59`;
    context.stroke();
  }

  // Names stand in a row above the machine and readings in a row below, so that they never cover it.
  labels() {
    const { view, context } = this;
    context.font = `12px ${getComputedStyle(this.canvas).fontFamily}`;
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    const readings = (named) =>
      view.arrows.map((arrow) => {
        const reading = arrow.readings[Math.round(this.position) % arrow.readings.length];
        return this.callout(named ? `${arrow.name}: ${reading}` : reading, arrow.origin);
      });
    const bottom = this.height - ROW / 2;
    this.row(this.width > NARROW && this.fits(readings(true)) ? readings(true) : readings(false), bottom, "#a84400");
    if (this.width <= NARROW) return;
    const named = view.pieces.filter((piece) => piece.label);
    const names = named.map((piece) => this.callout(piece.label, apply(this.pose(piece), piece.anchor)));
    if (this.fits(names)) this.row(names, ROW / 2, "#1c2330");
    for (const line of view.lines.filter((each) => each.label)) {
      const [start, end] = line.ends.map((each) => this.onScreen(apply(this.pose(line), each)));
      const beyond = 11 / (Math.hypot(end[0] - start[0], end[1] - start[1]) || 1);
      this.write(line.label, ...end.map((each, k) => each + beyond * (each - start[k])), "#1c2330");
    }
  }

  callout(text, point) {
    const [x, y] = this.onScreen(point);
    return { text, x, y, half: this.context.measureText(text).width / 2 + 7 };
  }

  fits(callouts) {
    return callouts.reduce((sum, { half }) => sum + 2 * half, 0) <= this.width;
  }

  // Each as near its point as its neighbours and the edges allow.
  row(callouts, y, colour) {
    const context = this.context;
    let [left, right] = [0, this.width];
    callouts.sort((a, b) => a.x - b.x);
    for (const each of callouts) left = (each.at = Math.max(each.x, left + each.half)) + each.half;
    for (const each of [...callouts].reverse()) right = (each.at = Math.min(each.at, right - each.half)) - each.half;
    for (const each of callouts) {
      context.beginPath();
      context.moveTo(each.at, y + 9 * Math.sign(each.y - y));
      context.lineTo(each.x, each.y);
      context.strokeStyle = "#5b647255";
      context.stroke();
      this.write(each.text, each.at, y, colour);
    }
  }

  write(text, x, y, colour) {
    const context = this.context;
    Object.assign(context, { strokeStyle: "#f4f6f9", lineWidth: 3, lineJoin: "round", fillStyle: colour });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
    context.lineWidth = 1;
  }
}
