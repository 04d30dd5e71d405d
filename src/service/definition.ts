/** The process that a service manager is asked to keep running. */
export interface Launch {
  /** The Node.js executable. */
  node: string;
  /** Its arguments: the script, then the command. */
  args: string[];
  env: Record<string, string>;
}

export interface ManagerCall {
  command: string[];
  /** For a call that fails when there is nothing to stop or remove. */
  mayFail?: boolean;
  /** For a call that fails until the manager has finished with the one before. */
  attempts?: number;
}

/** What one service manager needs, as data, so that each can be checked on any system. */
export interface ServiceDefinition {
  manager: string;
  /** The first is the one that the manager reads. */
  files: [ServiceFile, ...ServiceFile[]];
  /** Run once the files are written. */
  start: ManagerCall[];
  /** Run before the files are removed. */
  stop: ManagerCall[];
  /** Run once the files are removed. */
  forget: ManagerCall[];
  advice: string[];
  /** Where the keeper runs the daemon: its file, and whether the manager starts it now or only at login. */
  keeper?: { file: string; startedBy: "manager" | "spambroom" };
}

export interface ServiceFile {
  path: string;
  text: string;
  encoding?: BufferEncoding;
}
