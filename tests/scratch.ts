/** Temporary folders, and commands that run in them. */
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A test that gets a new folder, which is removed afterwards. */
export const inFolder = (test) => async () => {
  const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "whittle-" }));
  try {
    await test(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
};

export const namesIn = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

/**
 * Each Deno that a test starts gets its seeds from the test's own, so a run can be repeated. They
 * differ, or a failure that was never stored would be found again by its seed.
 */
const nextSeedFlag = () => `--random-seed=${1 + Math.floor(Math.random() * 2 ** 30)}`;

/** Runs a command to its end. It sees none of our environment but the paths. */
export async function run([command, ...args], cwd, env = {}) {
  const paths = Object.entries(Deno.env.toObject())
    .filter(([name]) => /^(path|home|deno_dir|systemroot|tmpdir)$/i.test(name));
  const { code, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd,
    clearEnv: true,
    // A command that hangs must fail its test, and not hold up the suite.
    signal: AbortSignal.timeout(300_000),
    env: { ...Object.fromEntries(paths), NO_COLOR: "1", DENO_V8_FLAGS: nextSeedFlag(), ...env },
  }).output();
  const decoder = new TextDecoder();
  return { code, output: decoder.decode(stdout) + decoder.decode(stderr) };
}
