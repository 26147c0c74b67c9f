// Preloaded with `--require`: the process is killed halfway through appending its third record to a checkpoint.
const promises = require('node:fs/promises');
const { syncBuiltinESMExports } = require('node:module');

const { open } = promises;
let records = 1;
promises.open = async (path, ...rest) => {
  const file = await open(path, ...rest);
  if (!String(path).endsWith('checkpoint')) return file;
  const write = file.write.bind(file);
  file.write = async (bytes, offset, length, position) => {
    if (++records < 3) return write(bytes, offset, length, position);
    await write(bytes, offset, length >> 1, position);
    process.kill(process.pid, 'SIGKILL');
    return new Promise(() => undefined);
  };
  return file;
};
syncBuiltinESMExports();
