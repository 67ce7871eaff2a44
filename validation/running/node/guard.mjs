// Stands between the harness and runner.mjs, which runs the user's code in a process of its own.
//
// That process gets no standard input, so a script that asks for some cannot wait for ever. And
// it is killed as soon as the harness has gone, however that ended and however busy the script is.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

const STANDARD_ERROR = 2;
const script = fileURLToPath(new URL("runner.mjs", import.meta.url));
const runner = spawn(process.execPath, [script], {
  stdio: ["ignore", STANDARD_ERROR, STANDARD_ERROR, "pipe"],
});
const channel = runner.stdio[3];
const stop = () => runner.kill("SIGKILL");

process.stdin.on("data", (request) => channel.write(request)).on("end", stop);
channel.on("data", (answer) => process.stdout.write(answer)).on("error", stop);
process.stdout.on("error", stop);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
runner.on("exit", () => process.exit());
