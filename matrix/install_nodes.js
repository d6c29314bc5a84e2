// Installs conda-forge's builds of Node in nodes/, unless they are in place. The Node project
// publishes none on npm.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const VERSIONS = { oldest: "20.19.3", newest: "26.10.0" };

for (const [name, version] of Object.entries(VERSIONS)) {
  const prefix = fileURLToPath(new URL(`nodes/${name}`, import.meta.url));
  const { stdout } = spawnSync(`${prefix}/bin/node`, ["--version"], { encoding: "utf8" });
  if (stdout?.trim() === `v${version}`) continue;

  rmSync(prefix, { recursive: true, force: true });
  const source = ["--override-channels", "--channel", "conda-forge", `nodejs==${version}`];
  const { error, status } = spawnSync(
    "micromamba",
    ["create", "--yes", "--prefix", prefix, ...source],
    { stdio: "inherit" },
  );
  if (error) throw new Error("The matrix needs micromamba on the PATH", { cause: error });
  if (status !== 0) throw new Error(`micromamba could not install Node ${version}`);
}
