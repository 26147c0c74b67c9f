import type { Program } from '@centrecut/program';
import { MASTER, SHARED } from './partition.ts';
import { presolve } from './presolve/presolve.ts';
import { indicesWhere } from './lists.ts';
import { BARRIER_GRAIN, operationalInteger, partitionFor, asOne } from './structure.ts';

const EXAMPLES = 3;

function number(count: number): string {
  return count.toLocaleString('en-US');
}

/** What a solve would find in the program's matrix, as lines for `check`. */
export function describeStructure(program: Program): string[] {
  const reduction = presolve(asOne(program));
  if (!reduction) return ['Its bounds and rows conflict, so it is infeasible. A solve names the conflict.'];
  const { lp, colOrigins, rowOrigins } = reduction;
  const rowBlocks = program.hints?.rowBlocks;
  const partition = partitionFor(reduction, BARRIER_GRAIN, rowBlocks);
  const { blocks, blockOfColumn, blockOfRow, cut } = partition;
  const presolved = `Presolve leaves ${number(lp.cost.length)} columns and ${number(lp.rowLower.length)} rows.`;
  if (blocks < 2) return [presolved, 'No blocks were found, so it is solved undecomposed.'];

  const { colNames, rowNames } = program.master;
  const listed = (what: string, found: Int32Array, origins: Int32Array, names: string[]): string => {
    const examples = Array.from(found.subarray(0, EXAMPLES)).flatMap((k) => names[origins[k]] ?? []);
    const more = found.length > examples.length ? ', …' : '';
    return `${what}: ${number(found.length)}${examples.length > 0 ? ` (${examples.join(', ')}${more})` : ''}.`;
  };
  const columnsWhere = (holds: (j: number) => boolean): Int32Array => indicesWhere(cut.length, holds);
  const sizes = new Int32Array(blocks);
  for (const block of blockOfColumn) if (block >= 0) sizes[block]++;
  sizes.sort();
  const capacities = columnsWhere((j) => blockOfColumn[j] === MASTER && !cut[j]);
  const links = columnsWhere((j) => cut[j] === 1);
  const shared = indicesWhere(blockOfRow.length, (row) => blockOfRow[row] === SHARED);
  const integer = operationalInteger(lp, partition);
  const example = colNames[colOrigins[integer]];
  return [
    presolved,
    `Blocks${rowBlocks ? ', as given' : ' found'}: ${number(blocks)}, of ${number(sizes[0])} to ${number(sizes[blocks - 1])} columns.`,
    listed('Capacities and other columns of the master', capacities, colOrigins, colNames),
    listed('Columns that link blocks', links, colOrigins, colNames),
    listed('Limits that are shared out as budgets', shared, rowOrigins, rowNames),
    ...(integer < 0
      ? []
      : [
          `The operation has integer variables${example ? `, such as ${example}` : ''}, so it is split only with --relax.`,
        ]),
  ];
}
