export type Mode = 'table' | 'text';

export function envUrl(file: string, mode: Mode): string {
  return `/env?${new URLSearchParams(mode === 'text' ? { file, mode } : { file })}`;
}
