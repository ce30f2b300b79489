/** Wrong usage, or a project that cannot be read at all. Nothing has been written when it is thrown. */
export class UsageError extends Error {}

/** One file that could not be handled. */
export interface FileError {
  path: string;
  line?: number;
  message: string;
}

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size limit",
  ELOOP: "its links form a loop",
  EISDIR: "it is a folder",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause of a failure in a few words, without the system call and path that Node adds. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
