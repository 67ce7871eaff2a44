// An error of the user's code, in words and with its line.
import { fileURLToPath } from "node:url";

const HERE = new URL(".", import.meta.url);
const isOurs = (frame) => frame.includes(HERE.href) || frame.includes(fileURLToPath(HERE));

// An error whose message is whole as it stands, and that has a remedy of its own.
export const explained = (message, remedy) => Object.assign(new Error(message), { remedy });

// Makes the reply for an error: its text with the line, its place, and any remedy. The place is its
// first line and the spot in each call of the user's code that led to it.
export function describe(error) {
  if (error?.remedy) return { error: error.message, place: [], remedy: error.remedy };
  const text = error instanceof Error ? `${error.name}: ${firstLine(error)}` : String(error);
  const frames = String(error?.stack).split("\n").filter((frame) => /:\d+\)?$/.test(frame));
  const stack = frames.filter((frame) => !/node:|^\w*Error/.test(frame) && !isOurs(frame));
  const frame = stack.find((frame) => !frame.includes("node_modules")) ?? stack[0];
  const [, file, line] = frame?.match(/([^/\\(:?]+)(?:\?[^:]*)?:(\d+)(?::\d+)?\)?$/) ?? [];
  const withLine = file ? `${text} (${fileName(file, frame)}, line ${line})` : text;
  return { error: withLine, place: [text, ...stack], remedy: "" };
}

const firstLine = (error) => String(error.message).split("\n")[0];
const fileName = (name, frame) => (frame.includes("file:") ? decodeURIComponent(name) : name);
