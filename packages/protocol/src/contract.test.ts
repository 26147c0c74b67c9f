import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solveOptionsSchema } from '../../../services/coordinator/src/schemas.ts';
import { loadContract } from './contract.ts';

/** A line for each method and field, with all that a peer depends on. */
function surface() {
  return Object.entries(loadContract().definitions).flatMap(([name, definition]) => {
    if (definition.format) {
      return definition.type.field.map(
        ({ name: field, number, label, type, typeName }) => `${name}.${field} = ${number} ${label} ${typeName || type}`,
      );
    }
    const side = (stream, { type }) => (stream ? `stream ${type.name}` : type.name);
    return Object.values(definition).map(
      (rpc) =>
        `${rpc.path} ${side(rpc.requestStream, rpc.requestType)} -> ${side(rpc.responseStream, rpc.responseType)}`,
    );
  });
}

test('the proto keeps every released method and field as it was', () => {
  const released = readFileSync(new URL('fixtures/released-v1.txt', import.meta.url), 'utf8')
    .trimEnd()
    .split('\n');
  const current = surface();
  expect(
    released.filter((line) => !current.includes(line)),
    'removed or changed',
  ).toEqual([]);
  expect(
    current.filter((line) => !released.includes(line)),
    'new: add these to the fixture',
  ).toEqual([]);
});

test("the proto has a field for each of the engine's options", () => {
  const fields = loadContract().definitions['centrecut.v1.SolveOptions'].type.field.map(({ name }) => name);
  expect(new Set(fields)).toEqual(new Set(Object.keys(solveOptionsSchema.shape)));
});
