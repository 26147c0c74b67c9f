import { assemblyLoader } from '@centrecut/lp';
import { bytesOf, FAR_BOUND, RowWriter } from '@centrecut/program';
import type { MasterCut } from '../cuts/cut.ts';
import assembly from '../generated/assembly.ts';
import type { MasterShape } from '../master/master-rows.ts';
import { CENTRE } from '../tuning.ts';
import { clustersOf } from './clusters.ts';
import { apply, type AffineMap, type Interior } from './interior.ts';
import { tieredMeans } from './tiered-means.ts';

/** Arrays and maps are passed by their addresses. */
interface Exports {
  allocateDoubles(length: number): number;
  allocateIntegers(length: number): number;
  createAffineMap(constants: number, starts: number, indices: number, values: number): number;
  createBarrier(cost: number, toPoint: number, rows: number, order: number, firsts: number, z: number): void;
  addGroup(columns: number): number;
  addCut(group: number, constant: number): void;
  cutMultipliers(group: number): number;
  updateSlacks(): void;
  setMu(mu: number): void;
  newtonStep(roughness: number): number;
  masterObjective(): number;
  savePoint(): void;
  restorePoint(): void;
}

interface Group {
  /** The places among its links of the columns that can move. */
  moving: Int32Array;
  slopesAt: number;
  cuts: MasterCut[];
}

const instantiate = assemblyLoader<Exports>(assembly);

/** The interior's own slacks, and for each side of a coordinate that has no near bound an artificial one, at distance 0. */
function withBox({ slacks, columns }: Interior): AffineMap {
  const { starts, indices, values } = slacks.matrix;
  const rows = new RowWriter();
  const bounded = new Set<number>();
  for (let row = 0; row < slacks.constants.length; row++) {
    rows.addFrom(slacks.matrix, row);
    rows.endRow();
    const isBound = starts[row + 1] - starts[row] === 1 && slacks.constants[row] < FAR_BOUND;
    if (isBound) bounded.add(Math.sign(values[starts[row]]) * (indices[starts[row]] + 1));
  }
  for (let j = 0; j < columns.length; j++) {
    for (const side of [1, -1].filter((sign) => !bounded.has(sign * (j + 1)))) {
      rows.add(j, side);
      rows.endRow();
    }
  }
  const matrix = rows.finish(columns.length);
  const constants = new Float64Array(matrix.starts.length - 1);
  constants.set(slacks.constants);
  return { constants, matrix };
}

/**
 * f·x + Σ θ − μ Σ log(θ − cut) − μ Σ log(slack), and a point that Newton steps take to its minimum. The minimisers
 * form the master's central path, and each is the analytic centre of the level set through it. The arithmetic is in
 * ../../assembly.
 */
export class Barrier {
  mu = 1;
  private readonly wasm = instantiate();
  private readonly groups: Group[];
  private readonly zAt: number;
  private readonly box: { at: number; sides: number };

  constructor(
    private readonly shape: MasterShape,
    private readonly interior: Interior,
    start: Float64Array,
  ) {
    const { toPoint, slacks } = interior;
    const rows = withBox(interior);
    const clusters = clustersOf(start.length, [rows.matrix, toPoint.matrix]);
    const firsts = new Int32Array(clusters.length + 1);
    clusters.forEach(({ length }, c) => (firsts[c + 1] = firsts[c] + length));
    const put = (array: Float64Array | Int32Array): number => this.put(array);
    const map = (constantsAt: number, { matrix }: AffineMap): number =>
      this.wasm.createAffineMap(constantsAt, put(matrix.starts), put(matrix.indices), put(matrix.values));
    const rowsAt = put(rows.constants);
    this.box = { at: rowsAt + slacks.constants.byteLength, sides: rows.constants.length - slacks.constants.length };
    this.zAt = put(start);
    this.wasm.createBarrier(
      put(shape.own.cost),
      map(put(toPoint.constants), toPoint),
      map(rowsAt, rows),
      put(Int32Array.from(clusters.flat())),
      put(firsts),
      this.zAt,
    );
    const { starts } = toPoint.matrix;
    this.groups = shape.groupLinks.map((links) => {
      const moving = Int32Array.from(links.keys()).filter((k) => starts[links[k] + 1] > starts[links[k]]);
      return { moving, slopesAt: this.wasm.addGroup(put(moving.map((k) => links[k]))), cuts: [] };
    });
  }

  /** Coordinates and θs. */
  get dimension(): number {
    return this.interior.columns.length + this.groups.length;
  }

  get point(): Float64Array {
    return apply(this.interior.toPoint, this.z);
  }

  /** f·x + Σ θ at the current point, the objective's constant included. */
  get objective(): number {
    return this.shape.offset + this.wasm.masterObjective();
  }

  /** Widens the artificial box, which only steers, until it holds x with room to spare. */
  enclose(x: Float64Array): void {
    const { z } = this;
    const box = this.view(this.box.at, this.box.sides);
    const reach = this.interior.columns.reduce((most, j, k) => Math.max(most, Math.abs(x[j]), Math.abs(z[k]) / 10), 1);
    if (2 * reach > box[0]) box.fill(20 * reach);
  }

  /** A new cut only raises its θ, so the current point stays inside. `setMu` must follow. */
  addCuts(cuts: readonly MasterCut[]): void {
    const { constants } = this.interior.toPoint;
    for (const cut of cuts) {
      const group = this.groups[cut.group];
      const links = this.shape.groupLinks[cut.group];
      const slopes = this.view(group.slopesAt, group.moving.length);
      let constant = cut.constant;
      for (let place = 0, k = 0; place < links.length; place++) {
        if (k < slopes.length && group.moving[k] === place) slopes[k++] = cut.slopes[place];
        else constant += cut.slopes[place] * constants[links[place]];
      }
      this.wasm.addCut(cut.group, constant);
      group.cuts.push(cut);
    }
    this.wasm.updateSlacks();
  }

  setMu(mu: number): void {
    this.wasm.setMu((this.mu = mu));
  }

  /** One Newton step. Returns how far the start was from the path: the squared decrement over the dimension. */
  step(careful = false): number {
    return this.wasm.newtonStep(careful ? CENTRE.carefulSolve : CENTRE.roughSolve) / this.dimension;
  }

  /** Returns the way back to the current point, which is open until cuts are added. */
  save(): () => void {
    const { mu, wasm } = this;
    wasm.savePoint();
    return () => {
      wasm.restorePoint();
      wasm.updateSlacks();
      this.setMu(mu);
    };
  }

  /** For each group, up to so many means of its cuts under their multipliers. */
  aggregatedCuts(tiers: number): MasterCut[] {
    return this.groups.flatMap(({ cuts }, group) => {
      const duals = this.view(this.wasm.cutMultipliers(group), cuts.length);
      return tieredMeans(cuts, duals, tiers).map((mean) => ({ group, ...mean }));
    });
  }

  private get z(): Float64Array {
    return this.view(this.zAt, this.interior.columns.length);
  }

  /** Good until the memory grows. */
  private view(address: number, length: number): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, address >>> 0, length);
  }

  private put(array: Float64Array | Int32Array): number {
    const address =
      (array instanceof Float64Array
        ? this.wasm.allocateDoubles(array.length)
        : this.wasm.allocateIntegers(array.length)) >>> 0;
    new Uint8Array(this.wasm.memory.buffer, address).set(bytesOf(array));
    return address;
  }
}
