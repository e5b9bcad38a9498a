// Reads the files that the user drops or opens.
import { InputError, messageOf, within, type Warn } from "../../../base/errors.js";
import { decodeBytes } from "../../../formats/text/decode.js";
import { checkCodeSize } from "../../choices.js";
import { checkFileSize, safeFileName } from "../../instance-file.js";
import type { Jobs } from "../../protocol.js";
import type { Sandbox } from "../sandbox.js";

export interface OpenedFiles {
  readonly code?: string;
  readonly instance?: Jobs["read"]["output"];
}

const OTHER_FORMATS = "The page reads only Allot's JSON, but the command allot play FILE opens it on any format";

const SCENARIO =
  "it is a scenario, which is for allot run. The page opens a policy or an instance, and its settings travel in a link";

const isPolicy = ({ name }: File): boolean => /\.m?[jt]s$/i.test(name);

/** At most one policy and one instance. If either is refused, neither counts. */
export async function readFiles(files: readonly File[], sandbox: Sandbox, warn: Warn): Promise<OpenedFiles> {
  const archive = files.find(({ name }) => /\.zip$/i.test(name));
  if (archive) throw new InputError(`${archive.name}: unpack it, and open the policy or the instance in it`);
  const policies = files.filter(isPolicy);
  const instances = files.filter((file) => !isPolicy(file));
  if (policies.length > 1 || instances.length > 1) {
    throw new InputError("the page takes one instance and one policy at a time");
  }
  return {
    code: policies.length > 0 ? await readPolicy(policies[0], warn) : undefined,
    instance: instances.length > 0 ? await readInstance(instances[0], sandbox, warn) : undefined,
  };
}

async function readText(file: File, warn: Warn): Promise<string> {
  checkFileSize(file.name, file.size);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name}: it cannot be read; is it a folder?`);
  });
  return within(file.name, () => decodeBytes(new Uint8Array(bytes), (message) => warn(`${file.name}: ${message}`)));
}

async function readPolicy(file: File, warn: Warn): Promise<string> {
  const code = `${await readText(file, warn)}\n`;
  checkCodeSize(code, file.name);
  return code;
}

async function readInstance(given: File, sandbox: Sandbox, warn: Warn): Promise<OpenedFiles["instance"]> {
  const file = { name: safeFileName(given.name), text: await readText(given, warn) };
  try {
    return await sandbox.call("read", { file });
  } catch (error) {
    if (/"workloads"\s*:/.test(file.text)) throw new InputError(`${given.name}: ${SCENARIO}`);
    const isOurs = /\.json$/i.test(given.name) && !messageOf(error).includes("not an instance");
    const hint = isOurs ? "" : `. ${OTHER_FORMATS}`;
    // The user knows the file by the name that it came with.
    throw new InputError(messageOf(error).replace(file.name, () => given.name) + hint);
  }
}
