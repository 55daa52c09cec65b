import { fileURLToPath } from 'node:url';
import type { StackFrame } from './types';

const VENDOR = /(?:^|\/)(?:vendor|node_modules)\/|^(?:node:|internal\/|phar:|\/usr\/share\/php\/)/;

/** A frame's file as a path with forward slashes. */
export function plainPath(file: string): string {
  let path = file;
  try {
    if (file.startsWith('file://')) path = fileURLToPath(file);
  } catch {
    // A URL of another system, such as one that names a host.
    path = file.slice('file://'.length);
  }
  return path.replaceAll('\\', '/');
}

/** Whether the frame is in a package or in the runtime. The project may itself lie in a folder named `vendor`. */
export function isVendor({ file }: StackFrame, directory: string): boolean {
  if (file === null) return true;
  const path = plainPath(file);
  const project = `${plainPath(directory)}/`;
  return VENDOR.test(path.startsWith(project) ? path.slice(project.length) : path);
}

/** The first application frame. */
export function callerOf(frames: StackFrame[], directory: string): StackFrame | undefined {
  return frames.find((frame) => !isVendor(frame, directory));
}

/**
 * PHP pairs each place with the function that is called there. This pairs it with the function that it is in, as Node
 * does, so that a frame's name and its source lines belong together.
 */
export function fromPhpCalls(
  calls: StackFrame[],
  thrownAt: Pick<StackFrame, 'file' | 'line'> = { file: null, line: null },
): StackFrame[] {
  return [thrownAt, ...calls]
    .map(({ file, line }, index) => ({ file, line, call: calls[index]?.call.replace('{main}', '') ?? '' }))
    .filter(({ file, call }) => file !== null || call !== '');
}
