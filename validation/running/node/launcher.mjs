// Starts runner.mjs with the harness's two pipes as its descriptors 3 and 4, since node cannot move
// its own. So the user's code reads nothing, and what it prints goes to standard error.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const [INPUT, OUTPUT, ERROR] = [0, 1, 2];
const runner = fileURLToPath(new URL("runner.mjs", import.meta.url));
const { status, signal } = spawnSync(process.execPath, [runner], {
  stdio: ["ignore", ERROR, ERROR, INPUT, OUTPUT],
});
if (signal) process.kill(process.pid, signal);
process.exit(status ?? 1);
