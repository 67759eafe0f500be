// Runs the WebAssembly runner: node wasm.mjs FILE
import { readFileSync } from "node:fs";

const printed = [];
const env = {
  putchar: (character) => printed.push(character),
  exit: (status) => {
    throw new Error(`exit ${status}`);
  },
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { env });
try {
  process.exitCode = instance.exports.main();
} finally {
  process.stdout.write(Buffer.from(printed));
}
